/** A refusal or a failure that the user can act on. It is shown as one message, without a stack. */
export class CommandError extends Error {}
