import { Length } from 'class-validator';

// To use it, take it in a handler: `create(@Body() body: {{Name}}Dto) {}`.
export class {{Name}}Dto {
  @Length(1, 100)
  name!: string;
}
