export interface Line {
  readonly sku: string;
  readonly quantity: number;
}

export interface Order {
  readonly id: number;
  readonly status: 'placed' | 'shipped';
  readonly total: number;
  readonly currency: string;
  readonly faxNumber: string;
  readonly lines: readonly Line[];
}

const UNIT_PRICE = 12.25;

/** The provider's database. It starts with one order, and never gives an id twice. */
export class OrderBook {
  #orders: Order[] = [];
  #lastId = 0;

  constructor() {
    this.place([{ sku: 'teapot', quantity: 2 }]);
  }

  place(lines: readonly Line[], status: Order['status'] = 'placed'): Order {
    const total = lines.reduce((sum, { quantity }) => sum + quantity * UNIT_PRICE, 0);
    const order = { id: ++this.#lastId, status, total, currency: 'EUR', faxNumber: '555-0100', lines };
    this.#orders.push(order);
    return order;
  }

  find(id: number): Order | undefined {
    return this.#orders.find((order) => order.id === id);
  }

  list(status?: string): Order[] {
    return this.#orders.filter((order) => status === undefined || order.status === status);
  }

  remove(id: number): void {
    this.#orders = this.#orders.filter((order) => order.id !== id);
  }
}
