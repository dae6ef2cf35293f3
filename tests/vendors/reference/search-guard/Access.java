package reference;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.*;
import com.floragunn.searchguard.SearchGuardPlugin;
import com.floragunn.searchguard.support.*;
import java.io.IOException;
import java.util.*;
import java.util.function.Predicate;
import org.elasticsearch.common.settings.Settings;

/**
 * What one index shows, read from the headers that the evaluator left in the thread context, as a shard reads them.
 * `fields` is the plugin's own field filter, the one for mappings and field capabilities. The filter for documents and the
 * masking are in the closed enterprise module, so `masked` is the real set of masks, matched against each field here.
 */
final class Access {
  private static final String DLS = ConfigConstants.SG_DLS_QUERY_HEADER;
  private static final String FLS = ConfigConstants.SG_FLS_FIELDS_HEADER;
  private static final String MASKS = ConfigConstants.SG_MASKED_FIELD_HEADER;

  private final SearchGuardPlugin plugin = new SearchGuardPlugin(Settings.builder().put(ConfigConstants.SEARCHGUARD_DISABLED, true).build(), null);

  Access() throws ReflectiveOperationException {
    Private.set(SearchGuardPlugin.class, plugin, "threadPool", Cluster.THREADS); // all that its field filter needs
  }

  ObjectNode to(String index, JsonNode fields) {
    ObjectNode access = Main.JSON.createObjectNode();
    for (String query : rules(DLS, index)) access.withArray("queries").add(parsed(query));
    if (fields == null) return access;

    Predicate<String> readable = plugin.getFieldFilter().apply(index);
    List<String> masks = rules(MASKS, index).stream().map(mask -> mask.split("::", 2)[0]).toList();
    ArrayNode shown = access.putArray("fields");
    for (String field : RealEngine.strings(fields)) {
      if (!readable.test(field)) continue;
      shown.add(field);
      if (WildcardMatcher.matchAny(masks, field)) access.withArray("masked").add(field);
    }
    return access;
  }

  /** A shard takes the rules under one key only. True if that loses the rules of another pattern that matches the index. */
  boolean losesRules(String index) {
    for (String header : List.of(DLS, FLS, MASKS)) {
      Set<String> used = rules(header, index);
      for (var entry : byPattern(header).entrySet()) {
        if (WildcardMatcher.match(entry.getKey(), index) && !used.containsAll(entry.getValue())) return true;
      }
    }
    return false;
  }

  private static Set<String> rules(String header, String index) {
    Map<String, Set<String>> all = byPattern(header);
    String key = SgUtils.evalMap(all, index);
    return key == null ? Set.of() : new TreeSet<>(all.get(key));
  }

  @SuppressWarnings("unchecked")
  private static Map<String, Set<String>> byPattern(String header) {
    Object all = HeaderHelper.deserializeSafeFromHeader(Cluster.THREADS.getThreadContext(), header);
    return all == null ? Map.of() : (Map<String, Set<String>>) all;
  }

  /** The query as JSON, or its text if that is not exactly one JSON value. */
  private static JsonNode parsed(String query) {
    try (var parser = Main.JSON.getFactory().createParser(query)) {
      JsonNode json = Main.JSON.readTree(parser);
      return json != null && parser.nextToken() == null ? json : TextNode.valueOf(query);
    } catch (IOException notJson) {
      return TextNode.valueOf(query);
    }
  }
}
