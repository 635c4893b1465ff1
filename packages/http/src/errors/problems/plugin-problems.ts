import { defineProblems } from '@tramline/core';

/** The part of the catalogue that concerns plugins and markers. */
export const pluginProblems = defineProblems({
  BAD_PLUGIN: (given: string, reason: string, fix: string) => ({
    message: `${given} cannot be used as a plugin: ${reason}.`,
    fix,
  }),
  DUPLICATE_PLUGIN: (name: string, other: string) => ({
    message: `Another plugin is called ${name} too${other}.`,
    fix: 'Call the function that makes it once, and list the same object wherever it is needed. Or rename one.',
  }),
  BAD_MARKER: (given: string) => ({
    message: `${given} is not a marker.`,
    fix: 'Give find() the decorator that createMetadata() made, without calling it, as in find(OnEvent).',
  }),
  MISPLACED_MARKER: (marker: string, member: string) => ({
    message: `@${marker} stands on ${member}, which is not an instance method, so it cannot be called.`,
    fix: 'Write it as a method: not static, not a property, not a getter.',
  }),
});

export const pluginWarnings = defineProblems({
  PLUGIN_NOT_LISTED: (marker: string, plugin: string) => ({
    message: `@${marker} has no effect, because the app does not have the plugin ${plugin}.`,
    fix: `Add that plugin to the app's plugins, or remove @${marker}.`,
  }),
});
