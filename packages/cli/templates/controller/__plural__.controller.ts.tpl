import { Controller, Get } from 'tramline';

@Controller('{{path}}')
export class {{Plural}}Controller {
  @Get()
  list(): unknown[] {
    return [];
  }
}
