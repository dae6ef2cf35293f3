package reference;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** One policy, loaded into a real engine. Each dialect has a class `RealEngine` that implements this. */
public interface Engine {
  /** Replaces the policy. `catalog` may be null. Returns what the engine skipped, a line each; throws if it refuses all. */
  List<String> load(Path folder, JsonNode catalog) throws Exception;

  /** Answers one request, in the form that `policy.decide` takes and gives. */
  ObjectNode decide(JsonNode request) throws Exception;

  /** The ways to time one index question, by name. Parsing is done here, so a call does only the engine's work. */
  Map<String, BooleanSupplier> timedCalls(JsonNode request) throws Exception;

  /** Writes the engine's built-in tables as JSON files. */
  void dump(Path folder) throws Exception;
}
