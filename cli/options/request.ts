// The flags that describe a user and a question.

import { type Command, Option } from "commander";
import { collect, single } from "./parsers.js";

export interface UserOptions {
  readonly user?: string;
  readonly group?: string[];
  readonly backendRole?: string[];
  readonly role?: string[];
  readonly dn?: string;
  readonly realm?: string;
  readonly metadata?: string[];
  readonly fullName?: string;
  readonly email?: string;
  readonly attribute?: string[];
  readonly ip?: string;
  readonly hostname?: string;
}

export interface RestOptions {
  readonly rest?: string;
  readonly body?: string;
}

/** The three ways to say what a user wants to do. */
export interface OperationOptions extends RestOptions {
  readonly privilege?: string;
  readonly action?: string;
}

export interface RequestOptions extends UserOptions, OperationOptions {
  readonly index?: string[];
  readonly expression?: string;
  readonly field?: string[];
  readonly type?: string[];
  readonly application?: string[];
  readonly runAs?: string;
  readonly hasPrivileges?: string;
  readonly tenant?: string;
  readonly remote?: string;
  readonly limitedBy?: string[];
}

/** The username when the flags give only roles or groups. No real user is likely to have it. */
export const UNNAMED_USER = "(anyone)";

const USER_GROUP = "The user (repeat a flag marked + for more values):";
const QUESTION_GROUP = "The question (with none, the answer is the user's roles):";

/** The flags for the user and the question that were given. */
export function requestFlagsIn(command: Command): string[] {
  return command.options
    .filter(({ helpGroupHeading }) => helpGroupHeading === USER_GROUP || helpGroupHeading === QUESTION_GROUP)
    .filter((option) => command.getOptionValue(option.attributeName()) !== undefined)
    .map((option) => `--${option.name()}`);
}

export function addUserOptions(command: Command): Command {
  return command
    .optionsGroup(USER_GROUP)
    .option("-u, --user <name>", "the username; if the policy defines this user, their roles are included", single)
    .option("-g, --group <name>", "+ a group or backend role", collect)
    .option("--backend-role <name>", "+ the same as --group", collect)
    .option("--role <name>", "+ a role that the user has without any mapping", collect)
    .option("--dn <dn>", "the distinguished name, or a client certificate's subject", single)
    .option("--realm <name>", "Elasticsearch: the realm", single)
    .option("--metadata <key=value>", "+ Elasticsearch: a text, or any value as key:=JSON", collect)
    .option("--full-name <name>", "Elasticsearch: for query templates", single)
    .option("--email <address>", "Elasticsearch: for query templates", single)
    .option("--attribute <name=value>", "+ Search Guard, OpenSearch: such as attr.jwt.team=ops", collect)
    .option("--ip <address>", "Search Guard, OpenSearch: where the request comes from", single)
    .option("--hostname <name>", "Search Guard, OpenSearch: its host name, instead of a lookup of --ip", single);
}

export function addOperationOptions(command: Command): Command {
  const onlyOne = (option: Option, ...others: string[]): Option => option.argParser(single).conflicts(others);
  const privilege = new Option(
    "-p, --privilege <name>",
    "a privilege or action group, such as read; with --index, on indices",
  );
  const rest = new Option("--rest <call>", "a REST call, such as 'GET /logs-*/_search'");
  return command
    .addOption(onlyOne(privilege, "action", "rest"))
    .addOption(onlyOne(rest, "action"))
    .option("--body <text>", "the body of the REST call, or @FILE to read it", single)
    .option("-a, --action <name>", "an action, such as indices:data/read/search; see rolecast actions", single);
}

export function addRequestOptions(command: Command): Command {
  return addOperationOptions(addUserOptions(command).optionsGroup(QUESTION_GROUP))
    .option("-i, --index <name>", "+ an index, alias or data stream; cluster:name for a remote one", collect)
    .option("--expression <text>", "instead of --index, an index expression such as logs-*,-logs-old", single)
    .option("--field <path>", "+ a field, to learn whether it is readable", collect)
    .option("--type <name>", "+ Search Guard 6: a document type", collect)
    .option("--application <name>", "+ Elasticsearch: an application that the request is about", collect)
    .option("--run-as <name>", "Elasticsearch: may the user act as this one?", single)
    .option("--has-privileges <body>", "Elasticsearch: that API's body, as JSON or the name of a file", single)
    .option("--tenant <name>", "Search Guard, OpenSearch: what may the user do in this tenant?", single)
    .option("--remote <alias>", "Elasticsearch: ask about this remote cluster", single)
    .option("--limited-by <role>", "+ Elasticsearch: a role that must also allow it, as for an API key", collect);
}
