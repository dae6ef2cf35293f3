// The one description of the bytecode. Valid as TypeScript and as AssemblyScript, so it has only integer constants
// and interfaces without unions or optional keys.

// The TEXT section: JSON that only the binding reads

/** A parsed template. `kind` is one of the `TEMPLATE_` constants, which say what `text` and `children` hold. */
export interface TemplateNode {
  kind: number;
  text: string;
  children: TemplateNode[];
}

/** `text` is copied out. */
export const TEMPLATE_TEXT = 0;

export interface Template {
  nodes: TemplateNode[];
  /** The template's own variables, as the JSON of an object; empty for none. */
  params: string;
}

/** How logins become users. It holds no secret. */
export interface LoginSettings {
  /** The claim that names the user, and the one that holds backend roles, as key paths. Empty for none. */
  subjectClaim: string[];
  rolesClaim: string[];
  /** Whether `hostname` is meant to come from a reverse lookup. */
  looksUpHosts: boolean;
  internalUsers: InternalUser[];
}

export interface InternalUser {
  name: string;
  backendRoles: string[];
  roles: string[];
  /** Pairs of a full attribute name and its value. */
  attributes: string[][];
}
