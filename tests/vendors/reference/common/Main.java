package reference;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The command line that all dialects share: a line in, a line out; or `bench`; or `dump`. */
public final class Main {
  public static final ObjectMapper JSON = new ObjectMapper();

  public static void main(String[] args) throws Exception {
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    System.setOut(System.err); // the engines log to standard output
    Engine engine = new RealEngine();
    if (args.length == 0) answerLines(engine, out);
    else if (args[0].equals("bench")) out.println(bench(engine, Path.of(args[1]), Path.of(args[2]), args.length > 3 ? args[3] : ""));
    else if (args[0].equals("dump")) engine.dump(Files.createDirectories(Path.of(args[1])));
    else throw new IllegalArgumentException("unknown command: " + args[0]);
    System.exit(0); // the engines leave threads behind
  }

  private static void answerLines(Engine engine, PrintStream out) throws Exception {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    boolean loaded = false;
    Timer timer = null;
    for (String line; (line = in.readLine()) != null; ) {
      if (line.isBlank()) continue;
      try {
        JsonNode request = JSON.readTree(line);
        if (request.has("load")) {
          loaded = false;
          JsonNode catalog = request.has("catalog") ? JSON.readTree(Path.of(request.get("catalog").asText()).toFile()) : null;
          List<String> skipped = engine.load(Path.of(request.get("load").asText()), catalog);
          loaded = true;
          out.println(JSON.createObjectNode().put("loaded", true).set("skipped", JSON.valueToTree(skipped)));
        } else if (!loaded) throw new IllegalStateException("no policy is loaded");
        else if (request.has("prepare")) {
          timer = new Timer(engine, Path.of(request.get("prepare").asText()));
          out.println(timer.answers());
        } else if (request.has("time")) {
          if (timer == null) throw new IllegalStateException("no requests are prepared");
          out.println(JSON.createObjectNode().put("ns", timer.round(request.get("time").asText(), request.get("seconds").asDouble())));
        } else out.println(engine.decide(request));
      } catch (Exception | StackOverflowError | AssertionError failure) {
        if (System.getenv("REFERENCE_TRACE") != null) failure.printStackTrace();
        out.println(refusal(failure));
      }
    }
  }

  private static ObjectNode refusal(Throwable failure) {
    StringBuilder message = new StringBuilder(String.valueOf(failure.getMessage()));
    for (Throwable cause = failure.getCause(); cause != null; cause = cause.getCause()) message.append(": ").append(cause.getMessage());
    ObjectNode decision = JSON.createObjectNode().put("allowed", false);
    decision.putObject("error").put("code", failure.getClass().getSimpleName()).put("message", message.toString());
    return decision;
  }

  private static ObjectNode bench(Engine engine, Path policy, Path requests, String word) throws Exception {
    engine.load(policy, null);
    return new Timer(engine, requests).medians(word);
  }
}
