import { promisify } from 'node:util';
import { Controller, Get, HttpRequest, Post, Query, redirect, Req, UseMiddleware, view, type Reply } from 'tramline';
import { Config } from '../config';
import { CheckPassword } from './authentication';
import { LoginLimit } from './login-limit';
import { loginUrl, returnPath } from './return-path';

@Controller()
export class LoginController {
  constructor(private readonly config: Config) {}

  @Get('/login')
  form(@Req() req: HttpRequest, @Query('next') next?: string): Reply {
    if (req.user) return redirect(returnPath(next));
    return view('login', { action: loginUrl(next), demo: this.config.isDemo && this.config.account });
  }

  @Post('/login')
  @UseMiddleware(LoginLimit, CheckPassword)
  logIn(@Query('next') next?: string): Reply {
    return redirect(returnPath(next), 303);
  }

  @Post('/logout')
  async logOut(@Req() req: HttpRequest): Promise<Reply> {
    await promisify<void>((done) => req.logout(done))();
    req.flash('info', 'You have logged out.');
    return redirect('/', 303);
  }
}
