// The one description of the bytecode, and of the memory through which the binding talks to the evaluator.
// Valid as TypeScript and as AssemblyScript, so it has only integer constants and interfaces without unions.
//
// | magic | version | checksum | length | for each section: offset, count | DATA | the other sections ... |
//
// Everything is a little-endian 32-bit word, and the length is a multiple of 16. A section is an array of records of
// one size. A field of a record holds a number, the id of a record, or the offset of one of these in DATA:
//
//   list   | count  | item | item | ... |
//   bytes  | length | UTF-8 text or a table, padded to a word |
//
// Offsets count from the start of the bytecode, so it runs in place. Below, `X_SIZE` is the size of a record and the
// other `X_` constants are the offsets of its fields, in bytes.

/** "RCST" */
export const MAGIC = 0x54534352;
/** Version 2 adds `FLAG_HOST_DECIDES` and some keys of `PolicyText`. Version 1 is read as if all were false. */
export const FORMAT_VERSION = 2;

export const HEADER_VERSION = 4;
/** Covers everything from `HEADER_SECTIONS` on. */
export const HEADER_CHECKSUM = 8;
export const HEADER_LENGTH = 12;
export const HEADER_SECTIONS = 16;

export const DATA = 0;
export const SETTINGS = 1;
export const PATTERNS = 2;
export const DFAS = 3;
export const SCANS = 4;
export const SLOTS = 5;
export const TABLES = 6;
export const MATCHERS = 7;
export const FIELDS = 8;
export const RULES = 9;
export const ROLES = 10;
export const GRANTS = 11;
export const ACTION_SETS = 12;
export const STORED_PRIVILEGES = 13;
export const SECTION_COUNT = 14;

export const HEADER_SIZE = HEADER_SECTIONS + SECTION_COUNT * 8;
/** DATA follows the header and starts with a zero, which serves as the empty list and the empty text. */
export const EMPTY = HEADER_SIZE;

// SETTINGS: one record

/** Bytes: the JSON of `PolicyText`. */
export const SETTINGS_TEXT = 0;
/** `SWITCH_` bits. */
export const SETTINGS_SWITCHES = 4;
/** The matcher from an index name to grants. */
export const SETTINGS_INDEX_MATCHER = 8;
/** The matcher from an action to action sets. */
export const SETTINGS_ACTION_MATCHER = 12;
/** A mapping's outcomes are role ids and, numbered after them, role templates. */
export const SETTINGS_OUTCOME_COUNT = 16;
export const SETTINGS_VARIABLE_COUNT = 20;
/** A list of the rules that can hold although no atom does, and so are evaluated for every user. */
export const SETTINGS_UNTRIGGERED_RULES = 24;
/** As the index matcher, for the grants that only built-in roles have. They are many, and few users hold one. */
export const SETTINGS_BUILT_IN_MATCHER = 28;
/** Patterns. */
export const SETTINGS_RESTRICTED_NAMES = 32;
export const SETTINGS_DEFINED_TENANTS = 36;
export const SETTINGS_SIZE = 40;

export const SWITCH_RESTRICTIONS_FOLLOW_ACTION = 1;
export const SWITCH_UNRESTRICTED_GRANT_OVERRIDES = 2;

// PATTERNS: syntax trees, children before their parents

export const PATTERN_OP = 0;
/** A list of child patterns, unless the op says otherwise. */
export const PATTERN_DATA = 4;
export const PATTERN_FIRST = 8;
export const PATTERN_SECOND = 12;
export const PATTERN_SIZE = 16;

/** DATA is the bytes to match. */
export const OP_LITERAL = 0;
/** DATA is a list of code point ranges: first, last, first, last, ... */
export const OP_SET = 1;
export const OP_ANY_STRING = 2;
/** Matches the value of variable FIRST, and nothing if the user has none. */
export const OP_VARIABLE = 3;
/** Matches the empty string if the user has variable FIRST. */
export const OP_HAS_VARIABLE = 4;
/** Automaton FIRST decides. Never a child. */
export const OP_DFA = 5;
export const OP_SEQUENCE = 6;
export const OP_UNION = 7;
export const OP_INTERSECTION = 8;
/** This op and those below have exactly one child. */
export const OP_COMPLEMENT = 9;
/** From FIRST to SECOND times. */
export const OP_REPEAT = 10;
/** FIRST is 1 when negated. */
export const OP_LOOK_AHEAD = 11;
export const OP_LOOK_BEHIND = 12;
export const OP_COUNT = 13;

/** As a repeat's upper bound. */
export const UNBOUNDED = 0x7fffffff;

/** The first two patterns. */
export const NO_STRING = 0;
export const EVERY_STRING = 1;

// DFAS: minimised automata over bytes. State 0 is dead, and output 0 is no match.

/** 256 bytes: each byte's class. */
export const DFA_CLASSES = 0;
/** Bytes: a row of 16-bit next states for each state, one for each class. */
export const DFA_ROWS = 4;
/** A row takes `1 << shift` bytes. */
export const DFA_ROW_SHIFT = 8;
/** Bytes: two 16-bit outputs for each state, the one on entering it and the one on ending in it. */
export const DFA_OUTPUTS = 12;
export const DFA_OUTPUT_COUNT = 16;
export const DFA_START = 20;
/** States from this one on are alive and have no output on entering, so a walk does not stop for them. */
export const DFA_FIRST_QUIET = 24;
export const DFA_SIZE = 28;

// MATCHERS: from a text to lists of hits. What a hit stands for is up to the matcher's owner.

/** A list: the hits of every text. */
export const MATCHER_ALWAYS = 0;
/** Tables, keyed by the whole text, by its start and by its end. */
export const MATCHER_LITERALS = 4;
export const MATCHER_PREFIXES = 8;
export const MATCHER_SUFFIXES = 12;
/** A list of scans, for the patterns that have no literal at either end. */
export const MATCHER_SCANS = 16;
export const MATCHER_SIZE = 20;

/** The first matcher and the first table, which are empty. */
export const NONE = 0;

// TABLES: perfect hash tables. A key's hash picks a bucket, and that bucket's displacement picks the one slot.

/**
 * A list with an item for each low seven bits of the text's outermost byte. For literals the item has bit
 * `length % 32` set for each key. For prefixes and suffixes it is a list of probes, shortest first.
 */
export const TABLE_EDGES = 0;
export const TABLE_SEED = 4;
/** A list. */
export const TABLE_DISPLACEMENTS = 8;
export const TABLE_FIRST_SLOT = 12;
export const TABLE_SLOT_COUNT = 16;
export const TABLE_SIZE = 20;

export const EDGE_COUNT = 128;

/** A probe is a key length, and the bits that all such keys share in their innermost eight bytes. */
export const PROBE_LENGTH = 0;
export const PROBE_MASK = 4;
export const PROBE_BITS = 12;
export const PROBE_SIZE = 20;

/** The two halves of the hash's 64-bit multiplier. The first also spreads keys over slots, and mixes the checksum. */
export const MIX_HIGH = 0x2545f491;
export const MIX_LOW = 0x4f6cdd1d;

export const SLOT_HASH = 0;
/** Bytes. */
export const SLOT_KEY = 4;
/** A list: the hits of any text with this key. */
export const SLOT_HITS = 8;
/** A list of scans to run on the rest of the text. */
export const SLOT_SCANS = 12;
export const SLOT_SIZE = 16;

export const SCAN_PATTERN = 0;
/** A list of lists: the hits for each output of the automaton. Any other pattern that matches has output 1. */
export const SCAN_HITS = 4;
/** The scan runs only for a subject that has one of these `PART_` bits. */
export const SCAN_PARTS = 8;
export const SCAN_SIZE = 12;

/** Every subject has it. */
export const PART_COMMON = 1;
/** The subject has a pattern or a query that takes values from the user. */
export const PART_PERSONAL = 2;
/** The subject has a grant that is in the built-in matcher. */
export const PART_BUILT_IN = 4;
/** The remaining bits are distributed among scans. */
export const FIRST_SCAN_PART = 3;

// FIELDS: what mappings test. A hit below the outcome count is an outcome; any other is an atom, counted from there.

export const FIELD_COMPARISON = 0;
/** The rest are matchers. This one sees numbers, booleans and null, as JSON writes them. */
export const FIELD_SCALARS = 4;
/** Sees the value. Under `COMPARE_DN` it sees its lower-case, upper-case and normal forms too. */
export const FIELD_TEXTS = 8;
/** Sees the value with its case folded. */
export const FIELD_FOLDED = 12;
/** Sees the value's normal form as a DN. */
export const FIELD_NORMAL = 16;
/** As TEXTS, for patterns that add nothing to NORMAL when the value is a plain DN. */
export const FIELD_SUBTREES = 20;
export const FIELD_SIZE = 24;

export const COMPARE_EXACT = 0;
export const COMPARE_DN = 1;
/** As `COMPARE_DN`, but FOLDED has keys that even a plain DN may equal. */
export const COMPARE_DN_AND_FOLDED = 2;
/** Only NORMAL is used, and a value that is no DN is refused. */
export const COMPARE_NORMAL_DN = 3;

// RULES: boolean nodes, children before their parents

export const RULE_OP = 0;
/** A list of rules: the children, or for an atom the mappings to evaluate once it holds. */
export const RULE_LINKS = 4;
/** A list: for the root of a mapping, its outcomes. */
export const RULE_OUTCOMES = 8;
export const RULE_SIZE = 12;

export const RULE_ATOM = 0;
export const RULE_ANY = 1;
export const RULE_ALL = 2;
/** Holds when no child does. */
export const RULE_NONE = 3;

// ROLES: in the order of their names

/** Three lists of grants. */
export const ROLE_GRANTS = 0;
/** Those of GRANTS that have an unindexed pattern. */
export const ROLE_UNINDEXED_GRANTS = 4;
export const ROLE_REMOTE_GRANTS = 8;
/** `PART_` bits. */
export const ROLE_PARTS = 12;
export const ROLE_SIZE = 16;

// GRANTS: all that roles give and take. Equal grants of different roles are one record.

/** One of the `KIND_` bits, and any of the `FLAG_` bits. */
export const GRANT_FLAGS = 0;
/** Action sets: on a plain index, on a data stream (or on no index), and on a failure store. */
export const GRANT_PLAIN_ACTIONS = 4;
export const GRANT_ACTIONS = 8;
export const GRANT_FAILURE_ACTIONS = 12;
/** The rest are patterns, except for MERGE_GROUP and QUERY. This one holds document types, or applications. */
export const GRANT_SCOPE = 16;
/** The index patterns that are not in the matcher but tried for each subject that has the grant: `*`, and those with variables. */
export const GRANT_UNINDEXED = 20;
/** The users to run as, the tenants or the resources; for an index grant, its names as `has_privileges` sees them. */
export const GRANT_NAMES = 24;
/** Which remote clusters it is for. */
export const GRANT_CLUSTERS = 28;
/** The readable fields, or an application grant's privilege names. */
export const GRANT_SHOWN = 32;
export const GRANT_HIDDEN = 36;
export const GRANT_MASKED = 40;
/** Grants merge when they are in the same merge group, whose id is the id of one of them. */
export const GRANT_MERGE_GROUP = 44;
/** A place in `PolicyText.queries`; for `KIND_OWN`, the privilege's place in the vocabulary. */
export const GRANT_QUERY = 48;
export const GRANT_SIZE = 52;

export const KIND_INDEX = 1 << 0;
export const KIND_INDEX_EXCLUSION = 1 << 1;
export const KIND_CLUSTER = 1 << 2;
export const KIND_CLUSTER_EXCLUSION = 1 << 3;
/** Cluster actions on the caller's own objects. */
export const KIND_OWN = 1 << 4;
/** Cluster actions on the applications in SCOPE. */
export const KIND_GLOBAL = 1 << 5;
export const KIND_RUN_AS = 1 << 6;
export const KIND_TENANT = 1 << 7;
export const KIND_APPLICATION = 1 << 8;

export const FLAG_COVERS_RESTRICTED = 1 << 9;
/** One of its index patterns is `*` itself. For an application grant: its application is a wildcard. */
export const FLAG_STAR = 1 << 10;
export const FLAG_QUERY = 1 << 11;
/** The query takes values from the user, and so may fail to render. */
export const FLAG_PERSONAL_QUERY = 1 << 12;
export const FLAG_SHOWN = 1 << 13;
export const FLAG_HIDDEN = 1 << 14;
export const FLAG_MASKED = 1 << 15;
/** A global grant that also holds for a request that names no application. */
export const FLAG_WITHOUT_APPLICATIONS = 1 << 16;
export const FLAG_TENANT_WRITE = 1 << 17;
export const FLAG_TENANT_FALLBACK = 1 << 18;
/** Its restrictions may be lost to those of another grant on the same index. */
export const FLAG_MAY_LOSE = 1 << 19;
/** Only the binding can say what an index that it matches shows. On `PROTECTED_EXCLUSION`, that is no documents. */
export const FLAG_HOST_DECIDES = 1 << 20;

export const FLAGS_OF_FIELDS = FLAG_SHOWN | FLAG_HIDDEN | FLAG_MASKED;

/** Everyone holds the first two grants: a marker on the restricted names, and the exclusion on the protected ones. */
export const RESTRICTED_MARKER = 0;
export const PROTECTED_EXCLUSION = 1;
export const SHARED_GRANT_COUNT = 2;

// ACTION_SETS

/** The set as a pattern, where `has_privileges` needs it. */
export const ACTION_SET_PATTERN = 0;
export const ACTION_SET_SIZE = 4;

/** The first sets say what kind of action it is. */
export const NO_ACTIONS = 0;
export const CLUSTER_ACTIONS = 1;
export const OPEN_ACTIONS = 2;
export const COMPOSITE_ACTIONS = 3;
export const PROTECTED_ACTIONS = 4;
export const SINGLE_FILTER_ACTIONS = 5;
export const NARROWED_ACTIONS = 6;
/** Those in `PolicyText.checkedAs`. */
export const RENAMED_ACTIONS = 7;
export const FIXED_ACTION_SET_COUNT = 8;

// STORED_PRIVILEGES: application privileges, as three patterns

export const STORED_APPLICATION = 0;
export const STORED_NAME = 4;
export const STORED_ACTIONS = 8;
export const STORED_SIZE = 12;

// The evaluator's memory, as far as the binding sees it

/** Where the binding writes a text, or several end to end. */
export const INPUT = 4096;
export const INPUT_SIZE = 65536;
/** The byte length of each of several texts, a word each. */
export const LENGTHS = INPUT + INPUT_SIZE + 64;
export const MAX_LENGTHS = 1024;
/** For texts that do not lie end to end: the address and the byte length of each, in two words. */
export const SPANS = LENGTHS + MAX_LENGTHS * 4;
export const SPAN_SIZE = 8;
/** The most UTF-8 bytes in any one text of a request. */
export const MAX_TEXT_BYTES = 16384;
export const MAX_BYTECODE_BYTES = 1 << 29;
/** How many classified actions are kept at once. */
export const ACTION_CACHE_SIZE = 1024;

/** In place of the length of a variable's value, when it is too long or cannot be printed. */
export const UNUSABLE_VALUE = -1;

/** What `can` answers. */
export const DENIED = 0;
export const ALLOWED = 1;
/** Allowed, with documents or fields restricted. */
export const ALLOWED_IN_PART = 2;
/** The same, if a query can be filled in from the user. */
export const ALLOWED_IF_RENDERED = 3;
/** The action or the name is unusual: ask step by step. */
export const UNDECIDED = 4;

export const FIELD_IS_HIDDEN = 0;
export const FIELD_IS_SHOWN = 1;
export const FIELD_IS_MASKED = 2;

/** The ways in which the host's `recase` changes a text. The last two go a code point at a time. */
export const CASE_LOWER = 0;
export const CASE_UPPER = 1;
export const CASE_SIMPLE_LOWER = 2;
export const CASE_FOLDED = 3;

/** Why the evaluator calls the host's `refuse`, which throws. */
export const REFUSED_CHECKSUM = 0;
export const REFUSED_STRUCTURE = 1;
export const REFUSED_MEMORY = 2;
export const REFUSED_WORK = 3;
export const REFUSED_VARIABLE = 4;

/** The ops of `term`, with which the binding builds an asked pattern. */
export const TERM_RANGE = 0;
export const TERM_CONCAT = 1;
export const TERM_OR = 2;
export const TERM_AND = 3;
export const TERM_NOT = 4;
export const TERM_REPEAT = 5;

/** The first terms: no string, the empty string, and every string. */
export const NO_TERM = 0;
export const EMPTY_TERM = 1;
export const FULL_TERM = 2;

// The text: JSON that only the binding reads

export interface PolicyText extends SwitchesText {
  dialect: string;
  /** Such as `Elasticsearch 8.19`. Format 1 lacks it. */
  release: string;
  /** By role id. */
  roles: string[];
  roleTemplates: RoleTemplateText[];
  /** By field id. */
  fields: FieldText[];
  queries: Template[];
  variables: TemplateNode[];
  /** The merge groups with `FLAG_MAY_LOSE`. A policy has one kind or the other. */
  keys: RestrictionKey[];
  slots: RestrictionSlot[];
  login: LoginSettings;
  vocabulary: VocabularyText | null;
}

/** Those of the model's switches that say how a request is put to the evaluator. */
export interface SwitchesText {
  questions: string[];
  directRoles: string[];
  dnAsUsername: boolean;
  /** Each item is an action, and then those that it is checked as. */
  checkedAs: string[][];
  /** Pairs of a cluster-level action and the index-level one that implies it. */
  impliedByIndexAction: string[][];
  allIndices: string;
  selectors: boolean;
  aliases: string;
  oneRoleForAll: boolean;
  expressions: string;
  hidesUncovered: boolean;
  privateTenant: boolean;
  /** Format 1 lacks this key and those after it. */
  hidesProtected: boolean;
  resolvesStreams: boolean;
  alwaysNarrows: boolean;
  /** Set when keys are resolved to indices. `lifts` then takes the place of `SWITCH_UNRESTRICTED_GRANT_OVERRIDES`. */
  resolvedKeys: ResolvedKeysText | null;
}

/** The one index pattern of a merge group of restricted grants, as written: its texts and variables. */
export interface RestrictionKey {
  /** The merge group. Format 1 fixes the name of this key. */
  pool: number;
  pieces: TemplateNode[];
  /** With `resolvedKeys`: a number each for its query, its field list and its masks. Equal ones are equal; 0 is none. */
  rules: number[];
}

export interface ResolvedKeysText {
  /** A grant without some kind of restriction removes that kind from its keys. */
  lifts: boolean;
}

/** Which merge groups replace each other, on a name that the catalog lists and on any other. */
export interface RestrictionSlot {
  /** The merge group. Format 1 fixes the name of this key. */
  pool: number;
  listed: number;
  unlisted: number;
}

export interface RoleTemplateText {
  template: Template;
  isJson: boolean;
}

export interface FieldText {
  name: string;
  source: string;
  paths: string[][];
}

export interface VocabularyText {
  index: PrivilegeWords;
  cluster: PrivilegeWords;
}

export interface PrivilegeWords {
  names: string[];
  /** By name: the pattern of its actions, and that of its actions on a failure store. */
  actions: number[];
  failureActions: number[];
  /** What a raw action pattern must start with. */
  prefixes: string[];
}

/** A parsed template. `kind` is one of the `TEMPLATE_` constants, which say what `text` and `children` hold. */
export interface TemplateNode {
  kind: number;
  text: string;
  children: TemplateNode[];
}

// Each node has a value, which is null or undefined when it is missing.

/** `text` itself. */
export const TEMPLATE_TEXT = 0;
/** The children, printed end to end. A missing one prints nothing. */
export const TEMPLATE_SEQUENCE = 1;
/** The key `text` of the innermost scope that has it, or else the path that the children form. `.` is that scope. */
export const TEMPLATE_LOOKUP = 2;
/** The user's `username`, `backend_roles` or `roles`, as `text` says. */
export const TEMPLATE_USER = 3;
/** The user's attribute `text`, in which `_` may stand for every dot. */
export const TEMPLATE_ATTRIBUTE = 4;
/** The value that `text` stands for as JSON. */
export const TEMPLATE_LITERAL = 5;
/** The second child, once for each item of the first, which becomes the innermost scope. */
export const TEMPLATE_SECTION = 6;
/** The second child, if the first has no items. */
export const TEMPLATE_INVERTED = 7;
/** The second child for each item of the first, with `text` between. What is no list gives the first child's `text`. */
export const TEMPLATE_JOIN = 8;
/** The first child, or the second where that is missing. */
export const TEMPLATE_DEFAULT = 9;
/** The child, which must not be missing. `text` names it. */
export const TEMPLATE_REQUIRED = 10;
/** The rest are functions of one child, and missing where it is. This one prints it as Java does. */
export const TEMPLATE_STRING = 11;
export const TEMPLATE_JSON = 12;
/** JSON, except for a string, which stays bare. */
export const TEMPLATE_BARE_JSON = 13;
/** Escaped for the inside of a JSON string. */
export const TEMPLATE_ESCAPED = 14;
export const TEMPLATE_URL = 15;
/** Unchanged, but it must be JSON values, comma-separated. If there is a `text`, it must not start with that. */
export const TEMPLATE_VALUES = 16;
/** A list becomes a map from positions to items. */
export const TEMPLATE_INDEXED = 17;
/** A list becomes `"a","b"`. */
export const TEMPLATE_QUOTED = 18;
export const TEMPLATE_LIST = 19;
export const TEMPLATE_HEAD = 20;
export const TEMPLATE_TAIL = 21;

export interface Template {
  nodes: TemplateNode[];
  /** The template's own variables, as the JSON of an object; empty for none. */
  params: string;
}

/** How logins become users. It holds no secret. */
export interface LoginSettings {
  /** Null in a dialect that leaves these to the node's realms. */
  token: TokenSettings | null;
  ldap: LdapSettings | null;
  /** Whether `hostname` is meant to come from a reverse lookup. */
  looksUpHosts: boolean;
  internalUsers: InternalUser[];
}

export interface TokenSettings {
  /** The claim that names the user, and the one that holds backend roles, as key paths. Empty for none. */
  subjectClaim: string[];
  rolesClaim: string[];
  /** Commas separate the items of a list of roles too, and not only a lone string. */
  splitsListedRoles: boolean;
  /** A claim that is a list becomes an attribute as JSON, not as Java prints it. */
  listsAreJson: boolean;
  /** Each item is an attribute's full name, and then the key path of its claim. */
  attributeClaims: string[][];
  /** White space around a role's name is part of the name. Format 1 lacks this key and the next two. */
  keepsSpaces: boolean;
  /** White space around the user's name is dropped. */
  trimsSubject: boolean;
  /** In a list of roles, numbers and booleans count as names and null is skipped. Otherwise they fail the login. */
  acceptsOtherRoles: boolean;
}

export interface LdapSettings {
  /** Empty when the DN names the user. */
  nameAttribute: string;
  maxValueLength: number;
  /** Wildcards for the attributes that are kept. */
  attributeNames: string[];
}

export interface InternalUser {
  name: string;
  backendRoles: string[];
  roles: string[];
  /** Pairs of a full attribute name and its value. */
  attributes: string[][];
}
