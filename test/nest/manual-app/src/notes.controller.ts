import { Body, Controller, Get, Param, ParseIntPipe, Post, SetMetadata, UseGuards } from '@nestjs/common';
import { HasRole } from './has-role.js';
import { NewNote, Notes } from './notes.js';

@Controller('notes')
@UseGuards(HasRole)
export class NotesController {
  constructor(private readonly notes: Notes) {}

  @Get(':id')
  one(@Param('id', ParseIntPipe) id: number) {
    return this.notes.find(id);
  }

  @Post()
  @SetMetadata('role', 'editor')
  add(@Body() note: NewNote) {
    return this.notes.add(note);
  }
}
