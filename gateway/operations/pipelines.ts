// Storing and simulating ingest pipelines. An index may run a stored pipeline for any writer, with the gateway's
// privileges, so the guard passes only one that cannot read another index or send a document to one.

import type { Json } from "../../bindings/index.js";
import { quoted, unsupported } from "../refusals/refusal.js";
import type { Call } from "../request/call.js";
import { listAt, objectAt, parseObject, words } from "../request/json.js";
import { onCluster } from "./checks.js";
import type { Operation } from "./operation.js";

/** Each writes only to fields that the pipeline names. Others take names from a script or from the document. */
const LOCAL_PROCESSORS = words(`
  append bytes community_id convert csv date drop fail fingerprint geoip grok gsub html_strip ip_location join lowercase
  network_direction registered_domain remove rename set sort split terminate trim uppercase uri_parts urldecode user_agent
`);

export function definePipeline(call: Call): Operation {
  const body = parseObject(call.body);
  const pipeline = call.route.api === "ingest.simulate" ? objectAt(body.pipeline ?? {}, "[pipeline]") : body;
  checkProcessors(pipeline.processors);
  checkProcessors(pipeline.on_failure);
  return { checks: [onCluster(call.route.action)] };
}

function checkProcessors(processors: Json | undefined): void {
  for (const processor of listAt(processors)) {
    for (const [type, written] of Object.entries(objectAt(processor, "a processor"))) {
      if (!LOCAL_PROCESSORS.has(type)) unsupported(`the processor ${quoted(type)}, which may reach another index`);
      const { on_failure, ...settings } = objectAt(written, quoted(type));
      const hasTemplatedField = JSON.stringify([settings.field, settings.target_field]).includes("{{");
      if (hasTemplatedField || JSON.stringify(settings).includes("_index")) {
        unsupported(`a ${quoted(type)} processor that may change [_index]`);
      }
      checkProcessors(on_failure);
    }
  }
}
