// The adapters. The first that accepts a file or a document gets it, so the more specific ones come first.

import type { Adapter } from "./adapter.js";
import { ansible } from "./ansible/index.js";
import { apiKeys } from "./api-keys.js";
import { eck } from "./eck.js";
import { eckUsers } from "./eck-users.js";
import { elasticsearchUsers } from "./elasticsearch-users.js";
import { helmValues } from "./helm-values.js";
import { kibanaRoles } from "./kibana-roles.js";
import { kubernetes, otherKubernetesObject } from "./kubernetes.js";
import { opensearchOperator } from "./opensearch-operator.js";
import { otherScripts } from "./other-scripts.js";
import { shellScript } from "./shell/index.js";
import { terraform } from "./terraform/index.js";
import { terraformSource } from "./terraform/source.js";

export const ADAPTERS: readonly Adapter[] = [
  terraformSource,
  terraform,
  shellScript,
  opensearchOperator,
  eckUsers,
  eck,
  kubernetes,
  helmValues,
  otherKubernetesObject,
  ansible,
  kibanaRoles,
  apiKeys,
  elasticsearchUsers,
  otherScripts,
];
