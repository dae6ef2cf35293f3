// Reads Elasticsearch documents into the model. As on the server, a built-in role comes before one of `roles.yml`,
// and that before one of the API. Among equals the later definition wins.

import type { Place } from "../../diagnostics.js";
import type { ApplicationPrivilege, Mapping, Model, Release, Role } from "../../model.js";
import type { Document } from "../../sources/document.js";
import { entriesOf, expectMap, get } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import type { ChosenRelease, ReleaseName } from "../releases.js";
import { checkElasticsearchSettings } from "../unsupported-settings.js";
import { readApplicationPrivilege } from "./applications.js";
import { builtInRoles, isExportedBuiltIn } from "./built-in-roles.js";
import { type Context, createContext } from "./context.js";
import { readCrossClusterKey } from "./cross-cluster-key.js";
import { readDnMapping } from "./dn-mappings.js";
import { readMapping } from "./mapping.js";
import { checkRoleName, readRole } from "./role.js";
import { type Definition, definitionsIn } from "./shapes.js";
import { switchesOf, vocabularyOf } from "./switches.js";
import { TABLES } from "./tables.js";
import { readUsers } from "./users.js";

export function readElasticsearch(documents: readonly Document[], chosen: ChosenRelease, report: Report): Model {
  const tables = TABLES[chosen.release.name as ReleaseName<"elasticsearch">];
  checkElasticsearchSettings(documents, report);
  const found = documents.map((document) => ({ document, definitions: definitionsIn(document) }));
  const exported = found.flatMap(({ definitions }) => definitions.filter(isExportedBuiltIn));
  const builtIn = builtInRoles(tables, chosen.trustsExport ? exported : [], report);

  const policy = new Definitions(builtIn, createContext(tables, report));
  for (const { document, definitions } of found) {
    for (const definition of definitions) {
      if (!isExportedBuiltIn(definition)) policy.add(definition, document);
    }
  }
  return policy.toModel(chosen.release, readUsers(documents, report));
}

class Definitions {
  readonly #context: Context;
  readonly #builtInRoles: ReadonlyMap<string, Role>;
  readonly #fileRoles = new Map<string, Role>();
  readonly #apiRoles = new Map<string, Role>();
  readonly #mappings = new Map<string, Mapping>();
  readonly #privileges = new Map<string, ApplicationPrivilege>();

  constructor(builtIn: ReadonlyMap<string, Role>, context: Context) {
    this.#builtInRoles = builtIn;
    this.#context = context;
  }

  add(definition: Definition, document: Document): void {
    const { report } = this.#context;
    const { kind, name, body, origin } = definition;
    if (kind === "role" || kind === "cross-cluster-key") {
      this.#addRole(definition);
    } else if (kind === "mapping") {
      this.#define(this.#mappings, name.text, `mapping \`${name.text}\``, () => {
        if (name.text === "") report.error(name.place, "bad-mapping-name", "this mapping has no name");
        return readMapping(name, body, origin, report);
      });
    } else if (kind === "dn-mapping") {
      // Each realm has its own file, and they all apply.
      const entry = { key: name.text, place: name.place, value: body };
      const key = `${document.name}:${name.text}:${name.place.file}`;
      this.#define(this.#mappings, key, `mapping for \`${name.text}\``, () =>
        readDnMapping(document.name, entry, report),
      );
    } else if (kind === "application") {
      const what = `application \`${name.text}\``;
      for (const entry of entriesOf(report.entry(what, () => expectMap(body, `the ${what}`, report)))) {
        const read = (): ApplicationPrivilege | undefined => readApplicationPrivilege(name, entry, report);
        this.#define(this.#privileges, `${name.text} ${entry.key}`, `privilege \`${entry.key}\` of ${what}`, read);
      }
    } else if (get(body, "error") !== undefined) {
      const help = "fetch it again, as a user with the `read_security` privilege";
      report.error(body.place, "saved-error", "this is a server's error response, not a policy", help);
    } else {
      expectMap(body, `\`${document.name}\``, report);
    }
  }

  toModel(release: Release, internalUsers: Model["login"]["internalUsers"]): Model {
    for (const [name, { place }] of this.#fileRoles) {
      const hidden = this.#apiRoles.get(name);
      if (hidden !== undefined) this.#warnOfReplaced(`role \`${name}\``, hidden.place, place);
    }
    const { tables } = this.#context;
    return {
      dialect: "elasticsearch",
      release,
      mappings: sortedByKey(this.#mappings),
      roles: sortedByKey(new Map([...this.#apiRoles, ...this.#fileRoles, ...this.#builtInRoles])),
      switches: switchesOf(tables),
      vocabulary: vocabularyOf(tables, sortedByKey(this.#privileges)),
      login: { token: null, ldap: null, looksUpHosts: false, internalUsers },
    };
  }

  #addRole({ kind, name, body, origin }: Definition): void {
    const context = this.#context;
    this.#define(origin === "roles-file" ? this.#fileRoles : this.#apiRoles, name.text, `role \`${name.text}\``, () => {
      checkRoleName(name, origin, this.#builtInRoles.has(name.text), context.report);
      return kind === "role" ? readRole(name, body, origin, context) : readCrossClusterKey(name, body, context);
    });
  }

  #define<T extends { place: Place }>(
    store: Map<string, T>,
    key: string,
    label: string,
    read: () => T | undefined,
  ): void {
    const defined = this.#context.report.entry(label, read);
    if (defined === undefined) return;
    const earlier = store.get(key);
    if (earlier !== undefined) this.#warnOfReplaced(label, earlier.place, defined.place);
    store.set(key, defined);
  }

  #warnOfReplaced(label: string, loser: Place, winner: Place): void {
    const message = `this ${label} replaces the one at ${loser.file}:${loser.line}`;
    this.#context.report.warn(winner, "redefined", message, "remove or rename one of them");
  }
}

function sortedByKey<T>(store: ReadonlyMap<string, T>): T[] {
  return [...store].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, value]) => value);
}
