// A made-up supplier's price list, as it is on two nights.

export interface Offer {
  sku: string;
  title: string;
  /** In dollars, such as `1,299.00`. */
  price: string;
  stock: number;
}

const DOLLARS = new Intl.NumberFormat('en-US', { minimumFractionDigits: 2 });

function offerOf(number: number, rise = 0): Offer {
  const dollars = number % 70 === 0 ? 1229 + number : 5 + ((number * 7919) % 90_000) / 100;
  const price = DOLLARS.format(dollars + rise);
  return { sku: `P${number}`, title: `Product ${number}`, price, stock: number % 40 };
}

export function* firstNight(count: number) {
  for (let number = 1; number <= count; number++) yield offerOf(number);
}

/** Of each 100 offers, one is gone, one is new, two cost more, and ten have more in stock. */
export function* secondNight(count: number) {
  for (let number = 1; number <= count * 1.01; number++) {
    if (number % 100 === 3 && number <= count) continue;
    const offer = offerOf(number, number % 50 === 1 ? 2 : 0);
    yield number % 10 === 5 ? { ...offer, stock: offer.stock + 10 } : offer;
  }
}
