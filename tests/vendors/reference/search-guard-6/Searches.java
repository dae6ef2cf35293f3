package reference;

import com.fasterxml.jackson.databind.JsonNode;
import org.elasticsearch.action.search.SearchRequest;

/** The search that stands for a question. Version 6 has document types. */
final class Searches {
  static SearchRequest of(JsonNode request, String[] indices) {
    return new SearchRequest(indices).types(RealEngine.strings(request.path("types")));
  }
}
