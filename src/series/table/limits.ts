export const MAX_ROWS = 20_000_000;
export const MAX_GROUPS = 1_000_000;
export const MAX_FILE_BYTES = 4e9;
/** The longest that one row may be, a quoted cell of many lines included. */
export const MAX_ROW_BYTES = 4e6;
