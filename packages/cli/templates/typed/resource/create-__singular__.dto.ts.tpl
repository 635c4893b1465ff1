import { Length, MaxLength } from 'class-validator';

// The types are checked as they stand. A rule says what a type cannot.
export class Create{{Singular}}Dto {
  @Length(1, 100)
  name!: string;

  @MaxLength(1000)
  description?: string;
}
