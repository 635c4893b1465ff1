import { Controller, Get } from 'tramline';

export interface {{Singular}}Summary {
  id: number;
}

@Controller('{{path}}')
export class {{Plural}}Controller {
  /** Lists the {{labels}}. */
  @Get()
  list(): {{Singular}}Summary[] {
    return [];
  }
}
