// How the three dialects spell their files.

export interface Vendor {
  readonly version: 1 | 2;
  readonly filePrefix: string;
  readonly header?: string;
  readonly configRoot: string;
  readonly nodeFile: string;
  readonly settingPrefix: string;
  readonly securityIndex: string;
  readonly globalTenant: string;
  readonly stockGroups: readonly string[];
  readonly tenantGroups: readonly string[];
  /** Static roles, and names that mean something of themselves. */
  readonly specialRoles: readonly string[];
  /** Whether the engine loads a role or group that has the name of a static one. */
  readonly loadsStaticNames: boolean;
  readonly isOpenSearch: boolean;
}

const GROUPS =
  `UNLIMITED INDICES_ALL MANAGE CREATE_INDEX MANAGE_ALIASES INDICES_MONITOR DATA_ACCESS WRITE READ DELETE CRUD
  SEARCH SUGGEST INDEX GET CLUSTER_ALL CLUSTER_MONITOR CLUSTER_COMPOSITE_OPS_RO CLUSTER_COMPOSITE_OPS
  MANAGE_SNAPSHOTS`.split(/\s+/);
const TENANT_GROUPS = ["KIBANA_ALL_READ", "KIBANA_ALL_WRITE"];
const STATIC_ROLES = `ALL_ACCESS KIBANA_USER KIBANA_SERVER OWN_INDEX MANAGE_SNAPSHOTS LOGSTASH READALL
  READALL_AND_MONITOR`.split(/\s+/);

const prefixed = (names: readonly string[]): string[] => names.map((name) => `SGS_${name}`);
const lowered = (names: readonly string[]): string[] => names.map((name) => name.toLowerCase());

const SEARCH_GUARD = {
  filePrefix: "sg_",
  nodeFile: "elasticsearch.yml",
  settingPrefix: "searchguard",
  securityIndex: "searchguard",
  globalTenant: "SGS_GLOBAL_TENANT",
  isOpenSearch: false,
};

export const VENDORS: Record<string, Vendor> = {
  "search-guard-6": {
    ...SEARCH_GUARD,
    version: 1,
    configRoot: "searchguard",
    stockGroups: [...GROUPS, "ALL", "MONITOR"],
    tenantGroups: [],
    loadsStaticNames: true,
    specialRoles: ["sg_all_access", "sg_kibana_user"],
  },
  "search-guard-7": {
    ...SEARCH_GUARD,
    version: 2,
    header: "_sg_meta",
    configRoot: "sg_config",
    stockGroups: prefixed(GROUPS),
    tenantGroups: prefixed(TENANT_GROUPS),
    loadsStaticNames: false,
    specialRoles: [...prefixed([...STATIC_ROLES, "XP_MONITORING"]), "sg_all_access", "sg_kibana_user"],
  },
  opensearch: {
    version: 2,
    filePrefix: "",
    header: "_meta",
    configRoot: "config",
    nodeFile: "opensearch.yml",
    settingPrefix: "plugins.security",
    securityIndex: ".opendistro_security",
    globalTenant: "global_tenant",
    stockGroups: lowered(GROUPS),
    tenantGroups: lowered(TENANT_GROUPS),
    specialRoles: [...lowered(STATIC_ROLES), "ALL_ACCESS"],
    loadsStaticNames: true,
    isOpenSearch: true,
  },
};
