"""Uses the official Python client's bulk and scroll helpers. Usage: python-client.py SERVER URL PASSWORD"""

import json
import sys

server, url, password = sys.argv[1:]

if server == "elasticsearch":
    from elasticsearch import Elasticsearch, helpers

    def client_of(user):
        return Elasticsearch(url, basic_auth=(user, password), http_compress=True)
else:
    from opensearchpy import OpenSearch, helpers

    def client_of(user):
        return OpenSearch(url, http_auth=(user, password), http_compress=True)


def read_as(user):
    return [hit["_source"] for hit in helpers.scan(client_of(user), index="served-python", size=400)]


documents = (
    {"_index": "served-python", "n": n, "region": ["north", "south"][n % 2], "card": "4000"} for n in range(2500)
)
written, _ = helpers.bulk(client_of("app"), documents, refresh=True)
print(json.dumps({"written": written, "app": read_as("app"), "regional": read_as("regional")}))
