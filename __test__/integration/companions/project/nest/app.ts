// Serves a Nest app on loopback, calls it, and prints the replies as its last line.

import 'reflect-metadata';
import { setTimeout as sleep } from 'node:timers/promises';
import { getPreRoot, MnemonicaExceptionFilter, MnemonicaModule, mvp } from '@mnemonica/nestjs';
import { Body, Controller, Module, Post } from '@nestjs/common';
import { APP_FILTER, NestFactory } from '@nestjs/core';
import { IsInt, IsString } from 'class-validator';
import { apply, define, utils } from 'mnemonica';

class BookingDto {
  @IsString() guest!: string;
  @IsInt() nights!: number;
}

type BookingFields = BookingDto & { url?: string };

const Booking = define('Booking', function (this: BookingFields, dto: BookingDto) {
  if (dto.nights < 1) throw new RangeError(`${dto.guest} books no night`);
  Object.assign(this, dto);
  this.url = (getPreRoot(dto)?.raw as { url: string } | undefined)?.url;
});

const Priced = Booking.define('Priced', function (this: { price: number }, nights: number) {
  if (nights > 30) throw new Error(`no price for ${nights} nights`);
  this.price = nights * 80;
});

const booking = mvp.forType(Booking, BookingDto);

@Controller()
class Bookings {
  @Post('root')
  root(@Body(booking) made: BookingFields) {
    return made;
  }

  @Post('step')
  async step(@Body(booking) made: BookingFields) {
    // Long enough for the requests of one batch to overlap.
    await sleep(20);
    return apply(made, Priced, [made.nights]);
  }

  @Post('whole')
  whole(@Body(booking) made: BookingFields) {
    return utils.extract(apply(made, Priced, [made.nights]));
  }
}

@Module({
  imports: [MnemonicaModule.forRoot({ autoExtract: true, thunderstruck: true, asyncFlow: true })],
  controllers: [Bookings],
  providers: [{ provide: APP_FILTER, useClass: MnemonicaExceptionFilter }],
})
class App {}

const REQUESTS: [route: string, guest: string, nights: unknown][] = [
  ['root', 'Ada', 2],
  ['root', 'Boris', 0],
  ['root', 'Carmen', -1],
  ['root', 'Dmitri', 'many'],
  ['step', 'Elif', 3],
  ['step', 'Farid', 40],
  ['step', 'Greta', 50],
  ['whole', 'Hugo', 4],
];

async function main() {
  const app = await NestFactory.create(App, { logger: false });
  await app.listen(0, '127.0.0.1');
  const origin = await app.getUrl();
  const send = async ([route, guest, nights]: (typeof REQUESTS)[number]) => {
    const reply = await fetch(`${origin}/${route}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ guest, nights }),
    });
    return { guest, status: reply.status, body: await reply.json() };
  };
  const inTurn = [];
  for (const request of REQUESTS) inTurn.push(await send(request));
  const atOnce = await Promise.all(REQUESTS.map(send));
  await app.close();
  console.log(JSON.stringify({ inTurn, atOnce }));
}

void main();
