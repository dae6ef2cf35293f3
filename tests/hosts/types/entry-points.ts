// The declarations of every entry point, to be checked in full without the DOM library.

export * as rolecast from "rolecast";
export * as analysis from "rolecast/analysis";
export * as compiler from "rolecast/compiler";
export * as gateway from "rolecast/gateway";
