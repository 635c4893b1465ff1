import type { HttpException, ValidationError as NestIssue, ValidationPipe } from '@nestjs/common';
import { ValidationError, type HttpError, type ValidationIssue } from '@tramline/http';
import { STATUS_CODES } from 'node:http';
import { common } from '../peers';

/** The exception that Nest's code would have thrown in the place of one of Tramline's errors. */
export async function exceptionFor(error: HttpError, pipe: ValidationPipe | undefined): Promise<unknown> {
  if (error instanceof ValidationError)
    return (pipe ?? new common.ValidationPipe())['exceptionFactory'](treeOf(error.errors));
  const { status, detail, extensions } = error;
  const title = STATUS_CODES[status] ?? 'Error';
  const body = {
    ...(detail ? { message: detail, error: title } : { message: title }),
    statusCode: status,
    ...extensions,
  };
  // A filter may name the class, as in @Catch(NotFoundException).
  const named = (common as Record<string, unknown>)[`${title.replace(/\W/g, '')}Exception`];
  const Named = named as (new (body: object, options: object) => HttpException) | undefined;
  return Named ? new Named(body, { cause: error }) : new common.HttpException(body, status, { cause: error });
}

/** class-validator has an error for each field, with those of nested fields as its children. */
function treeOf(issues: readonly ValidationIssue[]): NestIssue[] {
  const root: NestIssue = { property: '', children: [] };
  for (const { in: part, path, message, rule = 'invalid' } of issues) {
    let node = root;
    for (const property of path.match(/[^.[\]]+/g) ?? [part]) {
      let child = node.children!.find((each) => each.property === property);
      if (!child) node.children!.push((child = { property, children: [] }));
      node = child;
    }
    node.constraints = { ...node.constraints, [rule]: message };
  }
  return root.children!;
}
