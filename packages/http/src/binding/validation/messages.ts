import type { ValidationArguments } from 'class-validator';
import type { RulePlan } from '../../compile/input';

const MAX_ECHO = 100;
const MAX_MESSAGE = 2000;

/** Shortens text that the client sent, so that a huge value cannot make a huge response. */
export function clipEcho(text: string): string {
  return clip(text, MAX_ECHO);
}

/** Shortens a message that the user's code or a schema wrote, and that may hold the value. */
export function clipMessage(message: string): string {
  return clip(message, MAX_MESSAGE);
}

function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** Fills in `$constraint1`, `$value`, `$property` and `$target` as class-validator does, with no RegExp made for each. */
export function renderMessage(template: RulePlan['message'], args: ValidationArguments): string {
  const { constraints, value, property, targetName } = args;
  let message = typeof template === 'function' ? template(args) : template;
  if (typeof message !== 'string' || message === '') return `${property} is not valid`;

  for (let index = 0; index < constraints.length; index++) {
    const token = `$constraint${index + 1}`;
    if (message.includes(token)) message = message.replaceAll(token, constraintText(constraints[index]));
  }
  if (message.includes('$value') && ['string', 'number', 'boolean'].includes(typeof value)) {
    message = message.replaceAll('$value', () => clipEcho(String(value)));
  }
  return clipMessage(message.replaceAll('$property', property).replaceAll('$target', targetName));
}

function constraintText(constraint: unknown): string {
  if (Array.isArray(constraint)) return constraint.join(', ');
  return String(typeof constraint === 'symbol' ? constraint.description : constraint);
}
