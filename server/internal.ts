// What server/ offers to the command line. Nothing here is promised to users.

export { runInstance } from "./instance.js";
export {
  type Address,
  type ClusterSource,
  type Log,
  type PolicySource,
  type ServerSettings,
  SettingsError,
} from "./settings.js";
export { runWorker, Workers } from "./workers.js";
