export const GRANTING_PRIVILEGES: Readonly<Record<string, string | undefined>> = {};
