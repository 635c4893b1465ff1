import { Controller, Get, UseGuards, view, type Reply } from 'tramline';
import { signedIn } from '../auth/guards';

const DOCUMENTS = [
  { file: 'first-tram-checklist.txt', title: 'First tram checklist', summary: 'What to test before leaving the shed' },
  { file: 'winter-timetable.csv', title: 'Winter timetable', summary: 'First and last departures of each line' },
];

@Controller()
export class PagesController {
  @Get('/')
  home(): Reply {
    return view('home');
  }

  @Get('/documents')
  @UseGuards(signedIn)
  documents(): Reply {
    return view('documents', { documents: DOCUMENTS });
  }
}
