// The access matrix: chooses the roles and the columns of one page, and fills in its cells.

import { INDEX_NAME } from "../../../analysis/internal.js";
import { matchesWildcard, readCatalog } from "../../../bindings/internal.js";
import { intersection, isEmpty, literal, type Model, type Place, type Role } from "../../../compiler/internal.js";
import type { FormInput } from "./answers.js";
import { explainerOf } from "./compile.js";
import { type Cell, type Column, localEntries, RoleAccess, reaches, withAnyValues } from "./matrix-cells.js";

const ROLES_PER_PAGE = 25;
const MAX_COLUMNS = 40;

export interface MatrixRow {
  readonly role: string;
  /** Absent for a built-in role. */
  readonly place?: Place;
  /** Undefined where the role grants nothing. */
  readonly cells: readonly (Cell | undefined)[];
}

export interface Matrix {
  readonly columns: readonly string[];
  readonly rows: readonly MatrixRow[];
  readonly isOfCatalog: boolean;
  /** Counted from 0. */
  readonly page: number;
  readonly pageCount: number;
  /** How many pass the filters, whether or not they are on this page. */
  readonly roleCount: number;
  readonly columnCount: number;
}

export function buildMatrix({ policy, form }: FormInput): Matrix {
  const { model, catalog } = explainerOf(policy);
  const isOfCatalog = form.columns === "catalog";
  if (isOfCatalog && catalog === undefined) throw new Error("add a catalog first, with the Catalog button");
  const [roleFilter, indexFilter] = [form.roleFilter, form.indexFilter].map((text = "") => text.trim());
  const columnsFor = (roles: readonly Role[]): Column[] =>
    isOfCatalog ? catalogColumns(catalog, indexFilter) : patternColumns(roles, indexFilter);

  const inUse = rolesInUse(model);
  let roles = inUse.filter(({ name }) => passes(name, roleFilter));
  // Whoever looks for an index wants every role that reaches it, by whatever pattern.
  const sought = indexFilter === "" ? undefined : columnsFor(inUse);
  if (sought && !isOfCatalog) {
    roles = roles.filter((role) => sought.slice(0, MAX_COLUMNS).some((column) => reaches(role, column)));
  }

  const pageCount = Math.max(1, Math.ceil(roles.length / ROLES_PER_PAGE));
  const page = Math.min(Math.max(Math.trunc(Number(form.page)) || 0, 0), pageCount - 1);
  const shownRoles = roles.slice(page * ROLES_PER_PAGE, (page + 1) * ROLES_PER_PAGE);
  const columns = sought ?? columnsFor(shownRoles);
  const shownColumns = columns.slice(0, MAX_COLUMNS);
  const rows = shownRoles.map((role) => {
    const access = new RoleAccess(model, role, isOfCatalog ? catalog : undefined);
    const cells = shownColumns.map((column) => access.on(column));
    return { role: role.name, place: role.builtIn ? undefined : role.place, cells };
  });
  const counts = { page, pageCount, roleCount: roles.length, columnCount: columns.length };
  return { columns: shownColumns.map(({ text }) => text), rows, isOfCatalog, ...counts };
}

/** The policy's own roles, and the built-in ones that it gives to someone. */
function rolesInUse({ roles, mappings, login }: Model): Role[] {
  const given = new Set([...mappings, ...login.internalUsers].flatMap((each) => each.roles));
  return roles.filter(({ name, builtIn }) => !builtIn || given.has(name)).sort((a, b) => a.name.localeCompare(b.name));
}

function patternColumns(roles: readonly Role[], filter: string): Column[] {
  const patterns = roles.flatMap(localEntries).flatMap(({ names }) => names);
  const byText = new Map(patterns.map(({ text, syntax }) => [text, syntax]));
  const texts = [...byText.keys()].filter((text) => passes(text, filter)).sort();
  // An index that no role names can still be reached by a wildcard.
  if (texts.length === 0 && /^[^\s*,]+$/.test(filter)) return [{ text: filter, names: literal(filter) }];
  const columns = texts.map((text) => ({ text, names: withAnyValues(byText.get(text) ?? literal(text)) }));
  // A pattern such as `east:logs` matches no local index, so even an administrator's cell would be empty.
  return columns.filter(({ names }) => !isEmpty(intersection([names, INDEX_NAME])));
}

/** Without the backing indices of data streams, which would crowd out the rest. */
function catalogColumns(catalog: unknown, filter: string): Column[] {
  const entries = [...readCatalog(catalog).entries.values()];
  const shown = entries.filter(({ parents }) => !parents.some(({ kind }) => kind === "data_stream"));
  const names = shown.map(({ name }) => name).filter((name) => passes(name, filter));
  return names.sort().map((text) => ({ text, names: literal(text) }));
}

function passes(name: string, filter: string): boolean {
  return matchesWildcard(`*${filter.toLowerCase()}*`, name.toLowerCase());
}
