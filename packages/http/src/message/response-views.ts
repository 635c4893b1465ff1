import { Handover } from './handover';
import type { HttpResponse } from './http-response';
import type { RenderCallback } from './views';

export function sendView(res: HttpResponse, name: string, data: object | undefined, callback?: RenderCallback): void {
  const handover = new Handover(res.req);
  const page = res.app.views.render([name], { ...res.locals, ...data });
  handover.promiseAnswer();
  page.then(
    (html) => (callback ? handover.callBack(() => callback(null, html)) : handover.guard(() => void res.send(html))),
    (error: Error) => (callback ? handover.callBack(() => callback(error)) : handover.next(error)),
  );
}
