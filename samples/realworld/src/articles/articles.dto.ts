import { ArrayMaxSize, IsInt, Max, Min, ValidateNested } from 'class-validator';
import { PartialType } from 'tramline';
import { IsText } from '../input/is-text';

export class NewArticle {
  @IsText({ max: 300 })
  title!: string;

  @IsText({ max: 1000 })
  description!: string;

  @IsText({ max: 200_000 })
  body!: string;

  @ArrayMaxSize(50)
  @IsText({ max: 100, each: true })
  tagList?: string[] | null;
}

export class ArticleChanges extends PartialType(NewArticle) {}

export class CreateArticleRequest {
  @ValidateNested()
  article!: NewArticle;
}

export class UpdateArticleRequest {
  @ValidateNested()
  article!: ArticleChanges;
}

export class Page {
  @IsInt()
  @Min(1)
  limit = 20;

  @IsInt()
  @Min(0)
  @Max(Number.MAX_SAFE_INTEGER)
  offset = 0;
}

/** A blank filter is no filter, as a search form sends it. */
export class ArticleSearch extends Page {
  @IsText({ mayBeBlank: true })
  tag = '';

  @IsText({ mayBeBlank: true })
  author = '';

  /** The username of somebody whose favourites to list. */
  @IsText({ mayBeBlank: true })
  favorited = '';
}
