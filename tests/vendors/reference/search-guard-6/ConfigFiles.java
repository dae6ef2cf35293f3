package reference;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.floragunn.searchguard.configuration.*;
import com.floragunn.searchguard.support.*;
import java.io.IOException;
import java.nio.file.*;
import java.util.*;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.common.xcontent.XContentType;

/** A policy folder, in place of the configuration index. Every file is optional. */
final class ConfigFiles implements ConfigurationRepository {
  final Settings node;
  private final Map<String, Settings> byType = new HashMap<>();

  ConfigFiles(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) throw new NotDirectoryException(folder.toString());
    Path nodeFile = folder.resolve("elasticsearch.yml"), groups = folder.resolve("sg_action_groups.yml");
    Settings.Builder node = Files.exists(nodeFile) ? Settings.builder().loadFromPath(nodeFile) : Settings.builder();
    this.node = node.put(ConfigConstants.SEARCHGUARD_FILTER_SGINDEX_FROM_ALL_REQUESTS, false).build(); // no request is rewritten

    byType.put("roles", read(folder.resolve("sg_roles.yml")));
    byType.put("rolesmapping", read(folder.resolve("sg_roles_mapping.yml")));
    byType.put("actiongroups", Files.exists(groups) ? read(groups) : stockGroups());
    byType.put("config", read(folder.resolve("sg_config.yml")).filter(key -> !key.endsWith(".do_not_fail_on_forbidden")));
  }

  /** As sgadmin turns the file into JSON, then as a node turns that into flat settings. */
  private Settings read(Path file) throws IOException {
    if (!Files.exists(file)) return Settings.EMPTY;
    try (var yaml = Files.newBufferedReader(file)) {
      return settings(SgUtils.replaceEnvVars(ConfigHelper.readXContent(yaml, XContentType.YAML).utf8ToString(), node));
    } catch (IOException | RuntimeException failure) {
      throw new IOException(file.getFileName().toString(), failure);
    }
  }

  private static Settings stockGroups() throws IOException {
    Path file = Path.of(System.getProperty("reference.home"), "search-guard-6/stock-action-groups.json");
    return settings(((ObjectNode) Main.JSON.readTree(file.toFile())).without("_source").toString());
  }

  private static Settings settings(String json) {
    return Settings.builder().loadFromSource(json, XContentType.JSON).build();
  }

  @Override
  public Settings getConfiguration(String type) {
    return byType.get(type);
  }

  /** The files never change, so a listener hears of them once, at once. */
  @Override
  public void subscribeOnChange(String type, ConfigurationChangeListener listener) {
    listener.onChange(byType.get(type));
  }

  @Override
  public Map<String, Settings> reloadConfiguration(Collection<String> types) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void persistConfiguration(String type, Settings settings) {
    throw new UnsupportedOperationException();
  }
}
