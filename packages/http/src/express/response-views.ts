import type { RenderCallback } from '../views/views';
import type { HttpResponse } from './http-response';
import { LateResponse } from './late-response';

export function sendView(res: HttpResponse, name: string, data: object | undefined, callback?: RenderCallback): void {
  const late = new LateResponse(res.req);
  const page = res.app.views.render([name], { ...res.locals, ...data });
  late.begin();
  page.then(
    (html) => (callback ? late.callBack(() => callback(null, html)) : late.guard(() => void res.send(html))),
    (error: Error) => (callback ? late.callBack(() => callback(error)) : late.next(error)),
  );
}
