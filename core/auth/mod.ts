// Users, sessions, API keys and local host names.
export { addToKey, apiKeys, keyOpens, removeFromKey, writableKeyFile } from "./api-keys.ts";
export { extraLocalNames, isLocalName, isLoopback, splitHost } from "./local-names.ts";
export { dropExpiredSessions, endSession, startSession, userOfSession } from "./sessions.ts";
export {
  isOwnerOrRoot,
  probeSocketOwner,
  type SocketOwner,
  SocketOwners,
} from "./socket-owners.ts";
export { LoginThrottle } from "./throttle.ts";
export {
  addUser,
  authenticate,
  checkUsername,
  listUsers,
  removeUser,
  type User,
  USER_ROLES,
  writableUserFile,
} from "./users.ts";
