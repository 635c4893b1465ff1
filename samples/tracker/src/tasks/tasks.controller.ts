import { Body, Controller, Delete, Get, HttpCode, Param, Patch, Post, sse, UseGuards, Uuid } from 'tramline';
import { Topics } from 'tramline/ws';
import { HasRole, Needs } from '../auth/roles';
import { NewTask, Tasks, topicOf } from './tasks';

@Controller('/projects/:projectId')
@UseGuards(HasRole)
@Needs('member')
export class TasksController {
  constructor(
    private readonly tasks: Tasks,
    private readonly topics: Topics,
  ) {}

  @Get('/tasks')
  @Needs('viewer')
  list(@Param('projectId') projectId: string) {
    return this.tasks.list(projectId);
  }

  @Post('/tasks')
  @HttpCode(201)
  add(@Param('projectId') projectId: string, @Body() task: NewTask) {
    return this.tasks.add(projectId, task);
  }

  @Patch('/tasks/:id')
  change(@Param('projectId') projectId: string, @Param('id', Uuid) id: string, @Body() changes: Partial<NewTask>) {
    return this.tasks.change(projectId, id, changes);
  }

  @Delete('/tasks/:id')
  remove(@Param('projectId') projectId: string, @Param('id', Uuid) id: string) {
    return this.tasks.remove(projectId, id);
  }

  /** The events `added`, `changed` and `removed`, each with its task. */
  @Get('/events')
  @Needs('viewer')
  events(@Param('projectId') projectId: string) {
    return sse(this.topics.events(topicOf(projectId)));
  }
}
