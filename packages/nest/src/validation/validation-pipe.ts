import type { ArgumentMetadata, Type, ValidationPipeOptions } from '@nestjs/common';
import { createApp, Validator } from '@tramline/http';
import { common } from '../peers';
import { copyInto, plainDtoOf, type PlainDto } from './plain-dtos';

interface Compiled {
  readonly dto: PlainDto;
  readonly check: (value: unknown) => Promise<unknown>;
}

/** With any other option, class-validator and class-transformer do all the work. */
const COMPILED_OPTIONS = new Set([
  ...['whitelist', 'forbidNonWhitelisted', 'forbidUnknownValues', 'stopAtFirstError', 'validationError'],
  ...['skipMissingProperties', 'skipNullProperties', 'skipUndefinedProperties', 'dismissDefaultMessages'],
  ...['transform', 'transformOptions', 'expectedType', 'validateCustomDecorators', 'enableDebugMessages'],
  ...['disableErrorMessages', 'errorHttpStatusCode', 'exceptionFactory', 'errorFormat', 'maxErrorMessagesLength'],
]);

/** Undefined for a class that is left to the libraries. */
const compiledTypes = new WeakMap<Type, Promise<Compiled | undefined>>();
let validator: Promise<Validator> | undefined;

/**
 * Nest's `ValidationPipe`, with its options, results and error bodies, on any adapter. A body that Tramline's compiled
 * checks accept skips class-transformer and class-validator. Any other value goes to them, so they word every error.
 *
 * @example
 * import { ValidationPipe } from 'tramline/nest';
 *
 * export const pipe = new ValidationPipe({ whitelist: true, transform: true }); // For app.useGlobalPipes(pipe)
 */
export class ValidationPipe extends common.ValidationPipe {
  readonly #isCompiled: boolean;

  constructor(options: ValidationPipeOptions = {}) {
    super(options);
    const isGiven = ([, value]: [string, unknown]): boolean => value !== undefined;
    const { enableImplicitConversion, ...otherTransformOptions } = options.transformOptions ?? {};
    this.#isCompiled =
      Object.entries(options).every((entry) => !isGiven(entry) || COMPILED_OPTIONS.has(entry[0])) &&
      !Object.entries(otherTransformOptions).some(isGiven) &&
      // A subclass that replaces one of these expects it to be called.
      (['validate', 'toValidate', 'stripProtoKeys'] as const).every(
        (name) => this[name] === common.ValidationPipe.prototype[name],
      );
  }

  override async transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    const type = this.expectedType ?? metadata.metatype;
    const compiled =
      this.#isCompiled && metadata.type === 'body' && typeof type === 'function' && (await compile(type));
    const { whitelist, forbidNonWhitelisted } = this.validatorOptions;
    const instance = compiled && copyInto(compiled.dto, value, !whitelist || forbidNonWhitelisted === true);
    if (
      !instance ||
      !(await compiled.check(value).then(
        () => true,
        () => false,
      ))
    )
      return super.transform(value, metadata);
    if (this.isTransformEnabled) return instance;
    // As in Nest, the data stays as it was sent unless the validator has options that may have changed it.
    if (Object.keys(this.validatorOptions).length <= 1) return value;
    return (require('class-transformer') as typeof import('class-transformer')).instanceToPlain(
      instance,
      this.transformOptions,
    );
  }
}

function compile(type: Type): Promise<Compiled | undefined> {
  let compiled = compiledTypes.get(type);
  if (!compiled) compiledTypes.set(type, (compiled = compileIfPlain(type)));
  return compiled;
}

async function compileIfPlain(type: Type): Promise<Compiled | undefined> {
  try {
    const dto = plainDtoOf(type);
    if (!dto) return undefined;
    validator ??= createApp({ logger: false, providers: [] }).then((app) => app.resolve(Validator));
    return { dto, check: (await validator).compile(type) };
  } catch {
    // Tramline refuses some classes that class-validator takes, such as one with a field that has no rule.
    return undefined;
  }
}
