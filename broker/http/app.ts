import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Express } from 'express';
import { demandOwner, demandRole } from '../access/actor.js';
import { browserGuard } from '../access/browser-guard.js';
import { accessTo, Doorkeeper } from '../access/doorkeeper.js';
import { recordExchange } from '../observability/record-exchange.js';
import type { Parts } from '../parts.js';
import { problemPage } from '../ui/problem-page.js';
import { baseUrlFinder } from './base-url.js';
import { inviteBody } from './body.js';
import { callOf } from './call.js';
import { exchangeOf, type Exchange } from './exchange.js';
import { Links } from './links.js';
import type { Reply, Route } from './route.js';
import { createRouter, isFromBrowser, type Destination } from './router.js';
import { problemOf, problemReply, send } from './send.js';
import { tooSlow, withinSeconds } from './time-limit.js';

/** The way of every request. `pages` answer a browser in place of the route at the same path. */
export function createApp(parts: Parts, routes: readonly Route[], pages: readonly Route[]): Express {
  const { settings } = parts;
  const baseUrlOf = baseUrlFinder(settings);
  const guardBrowsers = browserGuard(settings);
  const doorkeeper = new Doorkeeper(settings, parts.database.db);

  async function answer(exchange: Exchange, response: ServerResponse, destination: Destination): Promise<Reply> {
    const { request, address } = exchange;
    const { route } = destination;
    const links = new Links(baseUrlOf(request));
    guardBrowsers(request, links.base);
    if (route?.access !== 'open') doorkeeper.limitRate(address);
    const access = accessTo(route, settings);
    const actor = (exchange.actor = await doorkeeper.identify(request, address, access));
    if (route === undefined) throw destination.refusal;

    if (access !== 'open') demandRole(actor, access, 'This request');
    const isTied = actor.pacticipants !== undefined && access !== 'open' && access !== 'read';
    if (isTied && !route.hasOwner) demandOwner(actor, undefined);
    const call = callOf(parts, exchange, destination.parameters, links, actor);
    inviteBody(request, response, route.isBulk ? undefined : settings);
    const { owner, handle } = await route.receive(call);
    if (isTied) demandOwner(actor, await owner());
    return handle();
  }

  async function serve(request: IncomingMessage, response: ServerResponse, destination: Destination): Promise<void> {
    const exchange = exchangeOf(parts, request, destination.route);
    let failure: unknown;
    try {
      const answering = answer(exchange, response, destination);
      const { requestSeconds: seconds } = settings;
      const reply = await (exchange.route?.isBulk
        ? answering
        : withinSeconds(seconds, answering, () => tooSlow(request, seconds)));
      await send(response, reply, exchange.ids.requestId);
    } catch (error) {
      failure = error;
      if (response.headersSent) response.destroy();
      else if (isFromBrowser(request))
        await send(response, await problemPage(problemOf(error), () => baseUrlOf(request)), exchange.ids.requestId);
      else await send(response, problemReply(problemOf(error)), exchange.ids.requestId);
    }
    recordExchange(exchange, response.statusCode, failure, parts);
  }

  return createRouter(routes, pages, (request, response, destination) => {
    serve(request, response, destination).catch((error: unknown) => {
      parts.log.error({ err: error }, 'request dropped');
      response.destroy();
    });
  });
}
