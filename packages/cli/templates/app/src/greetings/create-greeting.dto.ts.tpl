import { Length } from 'class-validator';

export class CreateGreetingDto {
  /** Who is greeted. */
  @Length(1, 50)
  name!: string;
}
