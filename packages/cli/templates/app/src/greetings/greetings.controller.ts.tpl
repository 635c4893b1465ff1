import { Body, Controller, Get, Post } from 'tramline';
import { CreateGreetingDto } from './create-greeting.dto{{js}}';
import { GreetingsService } from './greetings.service{{js}}';

export interface Greeting {
  message: string;
}

@Controller('/greetings')
export class GreetingsController {
  constructor(private readonly greetings: GreetingsService) {}

  /** Greets the world. */
  @Get()
  greetWorld(): Greeting {
    return { message: this.greetings.greet('world') };
  }

  /** Greets someone by name. */
  @Post()
  greetByName(@Body() { name }: CreateGreetingDto): Greeting {
    return { message: this.greetings.greet(name) };
  }
}
