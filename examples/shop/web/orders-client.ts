/** The part of the web shop that talks to orders over REST. Its GraphQL operations are in `operations/`. */
export class OrdersClient {
  constructor(private readonly baseUrl: string) {}

  async findOrder(id: number): Promise<unknown> {
    const response = await fetch(`${this.baseUrl}/orders/${id}`);
    return response.status === 404 ? undefined : response.json();
  }

  async shippedOrders(): Promise<unknown> {
    return (await fetch(`${this.baseUrl}/orders?status=shipped`)).json();
  }

  /** Gives the path of the new order. */
  async buy(sku: string, quantity: number): Promise<string | null> {
    const response = await fetch(`${this.baseUrl}/orders`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ lines: [{ sku, quantity }] }),
    });
    return response.headers.get('Location');
  }
}
