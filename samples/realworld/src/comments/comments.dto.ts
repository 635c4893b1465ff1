import { ValidateNested } from 'class-validator';
import { IsText } from '../input/is-text';

export class NewComment {
  @IsText({ max: 10_000 })
  body!: string;
}

export class CreateCommentRequest {
  @ValidateNested()
  comment!: NewComment;
}
