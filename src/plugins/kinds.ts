/** The kinds of plug-in, each with the functions that its file must export. */
export const pluginKinds = {
  method: ['prepare', 'decode'],
  emission: ['create'],
  measure: ['measure'],
  // It has `path`, `observations` or both.
  departure: [],
} as const satisfies Record<string, readonly string[]>;

export type PluginKind = keyof typeof pluginKinds;
