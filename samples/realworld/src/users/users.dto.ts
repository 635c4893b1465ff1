import { IsEmail, Matches, ValidateNested } from 'class-validator';
import { PartialType } from 'tramline';
import { IsText } from '../input/is-text';

export class NewUser {
  @IsText({ max: 64 })
  // It has to work as one segment of a URL.
  @Matches(/^(?!\.\.?$)[^/\\\p{Control}]*$/u, {
    message: 'username must not be "." or "..", or contain a slash or a control character',
    validateIf: (_user, name) => typeof name === 'string',
  })
  username!: string;

  @IsText({ max: 254 })
  @IsEmail()
  email!: string;

  @IsText({ min: 8, max: 1024 })
  password!: string;
}

export class Credentials {
  @IsText({ max: 254 })
  email!: string;

  @IsText({ max: 1024 })
  password!: string;
}

export class UserChanges extends PartialType(NewUser) {
  /** Null clears it, as the empty string does. */
  @IsText({ max: 2000, mayBeBlank: true })
  bio?: string | null;

  @IsText({ max: 2000, mayBeBlank: true })
  image?: string | null;
}

export class RegisterRequest {
  @ValidateNested()
  user!: NewUser;
}

export class LoginRequest {
  @ValidateNested()
  user!: Credentials;
}

export class UpdateUserRequest {
  @ValidateNested()
  user!: UserChanges;
}
