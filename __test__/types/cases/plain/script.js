// Plain JavaScript, as `checkJs` and editors see it.

import { call, define } from 'mnemonica';

const Visit = define('Visit', function (data) {
  Object.assign(this, data);
});
const Timed = Visit.define('Timed', function (/** @type {number} */ seconds) {
  this.seconds = seconds;
  this.label = `${this.page} in ${seconds}`;
});
Timed.define('Logged', async function () {
  this.logged = true;
  return this;
});

const visit = new Visit({ page: '/' });
new visit.Timed(1).Logged().then(() => visit.extract().page);
call(visit, Timed, 1).label.trim();
// @ts-expect-error the argument is a number
call(visit, Timed, '1');
