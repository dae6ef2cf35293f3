// The names that Elasticsearch accepts for an application and for its privileges. The compiler has the same two.

export const PRIVILEGE_NAME = /^[a-z][\w.-]*$/;
/** Java's white space is JavaScript's with U+0085 and U+180E, and without U+FEFF. */
export const APPLICATION_NAME = /^[a-z][A-Za-z\d]{2,}([-_]([^\s\x85\u180e\\/*?"<>|,]|\ufeff)*)?$/;
