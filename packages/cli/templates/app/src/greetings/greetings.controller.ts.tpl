import { Body, Controller, Get, Post } from 'tramline';
import { CreateGreetingDto } from './create-greeting.dto{{js}}';
import { GreetingsService } from './greetings.service{{js}}';

@Controller('/greetings')
export class GreetingsController {
  constructor(private readonly greetings: GreetingsService) {}

  @Get()
  greetWorld() {
    return { message: this.greetings.greet('world') };
  }

  @Post()
  greetByName(@Body() { name }: CreateGreetingDto) {
    return { message: this.greetings.greet(name) };
  }
}
