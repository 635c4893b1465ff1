import { Injectable, NotFoundException } from '@nestjs/common';
import { MaxLength } from 'class-validator';

export class NewNote {
  @MaxLength(10) text!: string;
}

@Injectable()
export class Notes {
  private readonly all: NewNote[] = [];

  add(note: NewNote) {
    return { id: this.all.push(note) };
  }

  find(id: number) {
    const note = this.all[id - 1];
    if (!note) throw new NotFoundException(`There is no note ${id}.`);
    return note;
  }
}
