package reference;

import com.fasterxml.jackson.databind.JsonNode;
import org.elasticsearch.action.search.SearchRequest;

/** The search that stands for a question. */
final class Searches {
  static SearchRequest of(JsonNode request, String[] indices) {
    return new SearchRequest(indices);
  }
}
