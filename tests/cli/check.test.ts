// `rolecast check` with one question by flags.

import { beforeAll, describe, expect, test } from "vitest";
import { FILES, SEARCH, workspace } from "./policies.js";

const lines = (...texts) => `${texts.join("\n")}\n`;
const ANN = "--user ann --group ops";

function inWorkspace(dialect, moreFiles) {
  let made;
  beforeAll(() => {
    made = workspace(dialect, moreFiles);
  });
  const check = (...call) => made.check(...call);
  return {
    check,
    run: (line) => made.run(line),
    rolesOf: async (flags) => JSON.parse((await check(`${flags} --json`)).stdout).roles,
  };
}

describe.for(Object.keys(FILES))("%s", (dialect) => {
  const { check, run } = inWorkspace(dialect);

  test("a folder's dialect is detected, and an allowed action exits 0", async () => {
    expect(await run(`check policy ${ANN} --action cluster:monitor/health`)).toEqual({
      status: 0,
      stdout: lines("ALLOWED  ann may run cluster:monitor/health", "  roles        reader"),
      stderr: "",
    });
  });

  test("a refusal exits 1 and names the refused indices", async () => {
    expect(await check(`${ANN} -a ${SEARCH} -i logs-1 -i payroll`)).toEqual({
      status: 1,
      stdout: lines(
        `DENIED  ann may not run ${SEARCH} on logs-1, payroll`,
        "  roles        reader",
        "  refused      payroll",
      ),
      stderr: "",
    });
  });

  test("an expression is resolved against the catalog", async () => {
    const { status, stdout } = await check(`${ANN} -a ${SEARCH} --expression logs-*,-logs-2 --catalog catalog.json`);
    expect([status, stdout]).toEqual([0, expect.stringContaining("  runs on      logs-1\n")]);
  });
});

describe("questions for Elasticsearch", () => {
  const body = 'GET _security/user/_has_privileges\n{ "cluster": ["monitor"] } // as in the console\n';
  const { check, run, rolesOf } = inWorkspace("elasticsearch", { "body.json": body });

  test.for([
    ["--realm ldap1", ["from_realm"]],
    ["--dn cn=ann,dc=example", ["from_dn"]],
    ["--metadata team=blue --metadata team=red", ["from_text"]],
    ["--metadata id:=9007199254740993", ["from_number"]],
    ["--metadata id:=9007199254740992", []],
    ["--role direct --backend-role ops", ["direct", "reader"]],
  ])("%s gives the roles %j", async ([flags, roles]) => expect(await rolesOf(`--user ann ${flags}`)).toEqual(roles));

  test("queries and fields are shown", async () => {
    const flags = `${ANN} --full-name Ann --email ann@example.com -a ${SEARCH} -i tickets --field subject --field card`;
    expect((await check(flags)).stdout).toBe(
      lines(
        `ALLOWED  ann may run ${SEARCH} on tickets`,
        "  roles        reader",
        "  tickets",
        '    documents  {"term":{"owner":"Ann ann@example.com"}}',
        "    readable   subject",
        "    hidden     card",
      ),
    );
  });

  test.for([
    ["--run-as intern-1", "--run-as boss"],
    [`-a ${SEARCH} -i archive --remote east`, `-a ${SEARCH} -i archive --remote west`],
    [`-a ${SEARCH} -i logs-1 --limited-by first_only`, `-a ${SEARCH} -i logs-2 --limited-by first_only`],
    [
      "-a cluster:admin/xpack/security/privilege/put --application shop",
      "-a cluster:admin/xpack/security/privilege/put --application bank",
    ],
    ["--has-privileges body.json", '--has-privileges {"cluster":["manage"]}'],
  ])("%s is allowed, and %s is not", async (questions) => {
    const statuses = [];
    for (const flags of questions) statuses.push((await check(`${ANN} ${flags}`)).status);
    expect(statuses).toEqual([0, 1]);
  });

  test("each privilege gets its own answer", async () => {
    const asked = '{"index":[{"names":["logs-*"],"privileges":["read","write"]}]}';
    expect((await check(`${ANN} --has-privileges ${asked}`)).stdout).toContain(
      "  index logs-*\n    yes  read\n    no   write\n",
    );
  });

  test("an action that reads nothing says nothing of documents", async () => {
    expect((await check(`${ANN} -a cluster:monitor/health -i payroll`)).stdout).toBe(
      lines("ALLOWED  ann may run cluster:monitor/health on payroll", "  roles        reader"),
    );
  });

  describe.for(["check policy.bin", "explain policy"])("%s warns", (command) => {
    test.for([
      ["-u ann --role raeder", 0, "misspelled-role", "did you mean `reader`?"],
      [`${ANN} -a read -i logs-1`, 1, "not-an-action", "use `--privilege read`"],
      [`${ANN} -a indices:data/read/serach -i logs-1`, 0, "misspelled-action", `did you mean \`${SEARCH}\`?`],
      [`${ANN} -a cluster:admin/acme/launch`, 1, "unknown-action", "unless a plugin adds this action"],
      [`${ANN} -a ${SEARCH} -i .ds-logs-2026.01.31-000001`, 1, "missing-catalog", "`--catalog FILE`"],
    ])("about %s", async ([flags, status, code, help]) => {
      expect(await run(`${command} ${flags}`)).toMatchObject({ status, stderr: expect.stringContaining(help) });
      const { warnings } = JSON.parse((await run(`${command} ${flags} --json`)).stdout);
      expect(warnings).toMatchObject([{ code, help: expect.stringContaining(help) }]);
    });
  });

  test.for([
    ["--realm ldap1", "add `--user NAME`"],
    [`${ANN} --index logs-1`, "the question has no action"],
    [`${ANN} -a ${SEARCH} --field x`, "`--field` needs an index"],
    [`${ANN} -a ${SEARCH} -i logs-*`, "`logs-*` is an expression"],
    [`${ANN} -a ${SEARCH} --expression logs-*`, "catalog"],
    [`${ANN} -a ${SEARCH} -a other`, "may be given only once"],
    [`${ANN} -a ${SEARCH} --run-as bob`, "ask only one of"],
    [`${ANN} --tenant reports`, "does not support `tenant`"],
    [`${ANN} --ip 192.0.2.1`, "`--ip` is not used in the dialect `elasticsearch`"],
    [`${ANN} --metadata team`, "is not `key=text`"],
    [`${ANN} --requests -`, "`--user` cannot be used with `--requests`"],
    [`${ANN} --acton x`, "Did you mean --action?"],
  ])("%s is bad input", async ([flags, message]) => {
    expect(await check(flags)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});

describe.for(["search-guard-6", "search-guard-7", "opensearch"])("questions for %s", (dialect) => {
  const { check, rolesOf } = inWorkspace(dialect);

  test("an internal user comes with backend roles and attributes", async () => {
    const { status, stderr } = await check(`--user kirk -a ${SEARCH} -i team-red`);
    expect([status, stderr]).toEqual([0, "note: `kirk` is an internal user, with the backend roles ops\n"]);
  });

  test("an attribute by flag replaces the internal user's", async () => {
    const { stdout } = await check(
      `--user kirk --attribute attr.internal.team=blue -a ${SEARCH} -i team-red -i team-blue`,
    );
    expect(stdout).toContain("  refused      team-red\n");
  });

  test("a certificate's subject can be the user", async () =>
    expect(await rolesOf("--dn CN=robot,O=example")).toEqual(["reader"]));

  test("masked and hidden fields are told apart", async () => {
    const { stdout } = await check(`${ANN} -a ${SEARCH} -i tickets --field subject --field email --field card`);
    expect(stdout).toContain(lines("    readable   subject", "    masked     email", "    hidden     card"));
  });

  test("a tenant", async () => {
    expect((await check(`${ANN} --tenant reports`)).stdout).toContain(
      "ALLOWED  ann may only read the tenant reports\n",
    );
    expect((await check(`${ANN} --tenant other`)).status).toBe(1);
  });

  test("--ip finds the host's name", async () =>
    expect(await rolesOf("--user ann --ip 192.0.2.1")).toEqual(["office"]));

  if (dialect !== "search-guard-6") return;

  test("a document type", async () => {
    const statusFor = async (type) => (await check(`${ANN} -a ${SEARCH} -i people --type ${type}`)).status;
    expect([await statusFor("employee"), await statusFor("salary")]).toEqual([0, 1]);
  });

  test("bytecode refuses a direct role instead of ignoring it", async () => {
    expect((await check("--user ann --role reader")).stderr).toContain("gives roles only through mappings");
  });
});

describe("host names", () => {
  const { check, rolesOf } = inWorkspace("opensearch");

  test.for([
    ["a name that does not lead back to the address", "192.0.2.2"],
    ["a resolver that never answers", "192.0.2.3"],
    ["an address without a name", "192.0.2.4"],
  ])("%s matches no name", async ([, ip]) => {
    expect(await check(`--user ann --ip ${ip}`)).toEqual({
      status: 0,
      stdout: lines("ann", "  roles        (none)"),
      stderr: `note: no confirmed host name was found for ${ip}\n`,
    });
  });

  test("the address matches without a name", async () =>
    expect(await rolesOf("-u ann --ip 192.0.2.99")).toEqual(["office"]));

  test("--hostname stands in for the lookup", async () => {
    expect(await rolesOf("--user ann --ip 192.0.2.1 --hostname home.example")).toEqual([]);
  });

  test("nothing is looked up in another mode", async () => {
    const config = FILES.opensearch["config.yml"].replace("ip-hostname-lookup", "ip-hostname");
    const { stdout, stderr } = await workspace("opensearch", { "policy/config.yml": config }).check(
      "-u ann --ip 192.0.2.1",
    );
    expect([stdout, stderr]).toEqual([lines("ann", "  roles        (none)"), ""]);
  });

  test("a name in --ip is bad input", async () => {
    expect((await check("--user ann --ip desk.office.example")).stderr).toContain("is not an IP address");
  });
});
