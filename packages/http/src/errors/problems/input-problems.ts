import { defineProblems } from '@tramline/core';

const TYPE_FORMS =
  'String, Number, Int, Boolean, Date, BigInt, Uuid, oneOf(…), [type], a DTO class, a Standard Schema, a pipe or Unchecked';

const didYouMean = (nearest: string | undefined): string => (nearest ? `Did you mean '${nearest}'? ` : '');

const giveSchema = (example: string): string =>
  `If the type is inferred from a schema, as with zod's z.infer, give that schema: ${example}.`;

const orTypes = 'Or run `tramline types`, and give the app its `types`: the declared type is then enough.';

const startAfresh = 'To start afresh, extend OmitType(TheParent, [theField]).';

/** The part of the catalogue that concerns handlers' parameters and DTOs. */
export const inputProblems = defineProblems({
  UNBOUND_PARAMETER: () => ({
    message: 'The parameter has no decorator, so it would always be undefined.',
    fix: 'Say where it comes from, with @Param, @Query, @Body, @Ctx, @Inject or the like, or give it a default value.',
  }),
  BAD_PARAMETER: (reason: string, fix: string) => ({ message: `The parameter cannot be bound: ${reason}.`, fix }),
  ERASED_TYPE: (seen: string, example: string, withSchema: string) => ({
    message:
      seen === 'Array'
        ? 'The type of the elements is erased: the compiler records only Array, so they could not be checked.'
        : `The type was erased to ${seen}, so the value could not be checked. It is an interface or a union; or it ` +
          'has no annotation (`limit = 20`); or it came by `import type`, an import cycle or per-file compilation.',
    fix: `Name the type, as in ${example}, or declare it as a class or a primitive. ${giveSchema(withSchema)} Unchecked takes any value. ${orTypes}`,
  }),
  NO_TYPE_METADATA: (example: string, withSchema: string) => ({
    message:
      'The compiler emitted no parameter types. Either emitDecoratorMetadata is off, or the compiler (esbuild, tsx) ' +
      'does not emit decorator metadata.',
    fix: `Name the type, as in ${example}, or compile with tsc and "emitDecoratorMetadata": true. ${giveSchema(withSchema)} ${orTypes}`,
  }),
  BAD_TYPE: (given: string, reason: string) => ({
    message: `${given} cannot be the type here: ${reason}.`,
    fix: `A type is ${TYPE_FORMS}.`,
  }),
  NEST_PIPE: (name: string, fix: string) => ({ message: `${name} is Nest's, and does not work here.`, fix }),
  UNKNOWN_PATH_PARAMETER: (name: string, paths: readonly string[], nearest: string | undefined) => ({
    message: `There is no parameter '${name}' in ${paths.join(' or ')}.`,
    fix: `${didYouMean(nearest)}Use a name from the path, or add :${name} to it.`,
  }),
  NO_RESOLVER: (name: string, nearest: string | undefined) => ({
    message: `Nothing resolves '${name}' on this route.`,
    fix: `${didYouMean(nearest)}Add @ResolveParam('${name}', resolver), or take the text with @Param('${name}').`,
  }),
  BODY_NOT_READ: () => ({
    message: 'The parameter needs the body, and @BodyOptions({ parse: false }) leaves it unread.',
    fix: 'Remove parse: false, or read the stream from @Req().',
  }),
  DTO_WITHOUT_RULES: (name: string) => ({
    message: `${name} has no validation rules, so nothing would be checked and every field stripped.`,
    fix: "Put class-validator's decorators on its fields. If a schema describes it, give that schema as the type. To take the value as it comes, give Unchecked as the type.",
  }),
  DTO_NOT_CONSTRUCTIBLE: (name: string, reason: string) => ({
    message: `new ${name}() threw: ${reason}`,
    fix: 'A DTO is made without arguments, and its fields are set afterwards. Let its constructor work that way.',
  }),
  FIELD_WITHOUT_RULE: () => ({
    message: 'The field has no validation rule, so it would be stripped from every request.',
    fix:
      'Give it a rule. @Allow() takes it with no rule, and @Exclude({ toClassOnly: true }) keeps requests from setting it. ' +
      "For a setter's backing field, use @Exclude() or a #private name.",
  }),
  REQUIRED_FIELD_EXCLUDED: () => ({
    message: 'The rules require the field, and it is excluded from input, so every request would be refused.',
    fix: 'To hide it only from responses, write @Exclude({ toPlainOnly: true }). If the class has @Exclude(), give the field @Expose().',
  }),
  NESTED_NOT_VALIDATED: (name: string, isDto: boolean) => ({
    message: `The field holds ${name}, which would not be checked.`,
    fix: isDto
      ? 'Add @ValidateNested(), or @Allow() to take it unchecked.'
      : `Declare the field as a string, or make the ${name} in a @Transform and check it with @IsInstance(${name}). ` +
        `If ${name} is a DTO, give it rules and add @ValidateNested().`,
  }),
  NESTED_WITHOUT_TYPE: () => ({
    message:
      'The field has @ValidateNested(), and the class to check it by is unknown. The compiler records no class for ' +
      "a list's elements, an interface or a union.",
    fix: "Add class-transformer's @Type(() => TheClass). If it is there, look for an import cycle.",
  }),
  UNREGISTERED_CONSTRAINT: (name: string) => ({
    message: `${name} is used as a constraint and lacks @ValidatorConstraint(), so it would never run.`,
    fix: `Mark ${name} with @ValidatorConstraint().`,
  }),
});

/** Likely slips about input. They are logged, and the boot goes on. */
export const inputWarnings = defineProblems({
  UNCHECKED_FIELD: (what: 'value' | 'elements') => ({
    message: `The type of the field's ${what} is erased and no rule settles it, so it is neither converted nor enforced.`,
    fix: `Add a rule such as @IsString(${what === 'value' ? '' : '{ each: true }'}), or @ValidateNested() with @Type(). @Allow() says that anything will do.`,
  }),
  OPEN_FIELD: (field: string) => ({
    message: `${field} has no rule, unlike other fields of its class. This type has the field, so a request can set it.`,
    fix: 'If that is meant, give it @Allow(). If not, leave it out with Omit<>, or give it @Exclude({ toClassOnly: true }).',
  }),
  GROUPS_NOT_SELECTED: (groups: readonly string[]) => ({
    message:
      `The DTO's decorators name groups (${groups.join(', ')}), and none is selected. So class-validator's ` +
      "all apply, @IsOptional included, and class-transformer's that name a group do not.",
    fix: `Select them, as in @Body(TheDto, { groups: ['${groups[0]}'] }). With { groups: [] }, only decorators without groups apply.`,
  }),
  UNKNOWN_GROUP: (group: string, nearest: string | undefined) => ({
    message: `The group '${group}' is selected, and no decorator of the DTO names it.`,
    fix: `${didYouMean(nearest)}Correct the name, or remove it.`,
  }),
  INHERITED_RULES_DROPPED: (subclass: string, rules: readonly string[]) => ({
    message: `${subclass} declares the field in a way that replaces what it inherits: ${rules.join(', ')} no longer applies.`,
    fix: `Repeat in ${subclass} what should still hold. ${startAfresh}`,
  }),
  INHERITED_RULES_KEPT: (subclass: string, rules: readonly string[]) => ({
    message: `${subclass} gives the field @Allow(), and what it inherits still applies: ${rules.join(', ')}.`,
    fix: `Remove @Allow(). ${startAfresh}`,
  }),
  INHERITED_OPTIONAL: (subclass: string) => ({
    message: `${subclass} declares the field without @IsOptional(), and it is still optional, because it is in the parent.`,
    fix: `In ${subclass}, add @IsDefined() to require it, or @IsOptional() to say that it stays optional.`,
  }),
  INHERITED_DEFAULT_LOST: (subclass: string) => ({
    message: `${subclass} declares the field again without a value, which erases its parent's default.`,
    fix: 'Repeat the default, or add @IsDefined() to require the field.',
  }),
  DEFAULT_BREAKS_RULE: (value: string, rule: string) => ({
    message: `The default, ${value}, fails the rule ${rule}, so every request that leaves the field out is refused.`,
    fix: "Change the default, or give the subclass its own version of the parent's rule.",
  }),
  STATIC_RULE: () => ({
    message: 'The member is static, so its decorators are about no request.',
    fix: 'Remove static, or the decorators.',
  }),
  IGNORED_DECLARATION: (what: string, reason: string, fix: string) => ({
    message: `${what} has no effect on input: ${reason}.`,
    fix,
  }),
  UNCLEAR_SHAPE: () => ({
    message: 'The field has @IsObject() and { each: true }, and its type is erased. It is checked as one object.',
    fix: 'For one object, remove { each: true }. For objects under any keys, declare a Map in place of a Record.',
  }),
});
