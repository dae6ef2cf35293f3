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
    .option("--dn <dn>", "the user's distinguished name, or the subject of their client certificate", single)
    .option("--realm <name>", "the realm that logged the user in (Elasticsearch)", single)
    .option(
      "--metadata <key=value>",
      "+ an entry of the user's metadata; write key:=JSON for other types (Elasticsearch)",
      collect,
    )
    .option("--full-name <name>", "the user's full name, which query templates can read (Elasticsearch)", single)
    .option("--email <address>", "the user's email address, which query templates can read (Elasticsearch)", single)
    .option("--attribute <name=value>", "+ an attribute, such as attr.jwt.team=ops (Search Guard, OpenSearch)", collect)
    .option("--ip <address>", "the client's IP address (Search Guard, OpenSearch)", single)
    .option(
      "--hostname <name>",
      "the client's host name, so that --ip is not looked up (Search Guard, OpenSearch)",
      single,
    );
}

export function addOperationOptions(command: Command): Command {
  const onlyOne = (option: Option, ...others: string[]): Option => option.argParser(single).conflicts(others);
  const privilege = new Option(
    "-p, --privilege <name>",
    "a privilege or action group, such as read; without --index it is a cluster privilege",
  );
  const rest = new Option("--rest <call>", "a REST call, such as 'GET /logs-*/_search'");
  return command
    .addOption(onlyOne(privilege, "action", "rest"))
    .addOption(onlyOne(rest, "action"))
    .option("--body <text>", "the body of the REST call, or @FILE to read it", single)
    .option(
      "-a, --action <name>",
      "an action, such as indices:data/read/search; the actions command looks these up",
      single,
    );
}

export function addRequestOptions(command: Command): Command {
  return addOperationOptions(addUserOptions(command).optionsGroup(QUESTION_GROUP))
    .option("-i, --index <name>", "+ an index, alias or data stream; write cluster:name for a remote one", collect)
    .option("--expression <text>", "an index expression, such as logs-*,-logs-old, in place of --index", single)
    .option("--field <path>", "+ a field, to learn whether it is readable", collect)
    .option("--type <name>", "+ a document type (Search Guard 6)", collect)
    .option("--application <name>", "+ an application that the request is about (Elasticsearch)", collect)
    .option("--run-as <name>", "ask whether the user may run as this other user (Elasticsearch)", single)
    .option(
      "--has-privileges <body>",
      "answer this _has_privileges request, given as JSON or a file name (Elasticsearch)",
      single,
    )
    .option("--tenant <name>", "ask what the user may do in this tenant (Search Guard, OpenSearch)", single)
    .option("--remote <alias>", "ask about this remote cluster (Elasticsearch)", single)
    .option(
      "--limited-by <role>",
      "+ a role that must also allow the request, as for an API key (Elasticsearch)",
      collect,
    );
}
