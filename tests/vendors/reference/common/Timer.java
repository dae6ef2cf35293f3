package reference;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Times a file of requests in each of the ways that an engine can be called. */
final class Timer {
  static boolean sink; // keeps the JIT from dropping a timed call

  private final Map<String, List<BooleanSupplier>> ways = new LinkedHashMap<>();
  private int next; // a slow way goes on where its last round stopped

  Timer(Engine engine, Path requests) throws Exception {
    for (String line : Files.readAllLines(requests)) {
      engine.timedCalls(Main.JSON.readTree(line)).forEach((name, call) -> ways.computeIfAbsent(name, k -> new ArrayList<>()).add(call));
    }
  }

  /** For each way, its answer to every request. */
  ObjectNode answers() {
    ObjectNode result = Main.JSON.createObjectNode();
    ways.forEach((name, calls) -> {
      ArrayNode answers = result.putArray(name);
      for (BooleanSupplier call : calls) answers.add(call.getAsBoolean());
    });
    return result;
  }

  /** Nanoseconds a call, over at least this long. */
  double round(String way, double seconds) {
    BooleanSupplier[] calls = ways.get(way).toArray(BooleanSupplier[]::new);
    long start = System.nanoTime(), count = 0;
    int at = next;
    do {
      for (int i = 0; i < 128; i++, count++) {
        sink ^= calls[at].getAsBoolean();
        if (++at == calls.length) at = 0;
      }
    } while (System.nanoTime() - start < seconds * 1e9);
    next = at;
    return (double) (System.nanoTime() - start) / count;
  }

  /** For each way whose name holds `word`: its grants in one pass, and the median of 7 rounds of 0.3 s after 3 s for the JIT. */
  ObjectNode medians(String word) {
    ObjectNode result = Main.JSON.createObjectNode();
    ways.forEach((name, calls) -> {
      if (!name.contains(word)) return;
      long allowed = calls.stream().filter(BooleanSupplier::getAsBoolean).count();
      double[] rounds = new double[17];
      Arrays.setAll(rounds, i -> round(name, 0.3));
      Arrays.sort(rounds, 10, 17);
      result.putObject(name).put("ns", Math.round(rounds[13])).put("allowed", allowed);
    });
    return result;
  }
}
