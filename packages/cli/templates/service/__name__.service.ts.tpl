import { Injectable } from 'tramline';

/** To use it, ask for it in a constructor: `constructor(private readonly service: {{Name}}Service) {}`. */
@Injectable()
export class {{Name}}Service {}
