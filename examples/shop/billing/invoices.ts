interface OrderToBill {
  readonly total: number;
  readonly currency: string;
}

const readOrder: (text: string) => OrderToBill = JSON.parse;
const readShippedEvent: (text: string) => { readonly orderId: number } = JSON.parse;
const readRefundAnswer: (text: string) => { readonly refundable: boolean } = JSON.parse;

export async function amountDue(ordersUrl: string, orderId: number): Promise<string> {
  const { total, currency } = readOrder(await (await fetch(`${ordersUrl}/orders/${orderId}`)).text());
  return `${total.toFixed(2)} ${currency}`;
}

/** An order is billed once it has been shipped. */
export const orderToBill = (shippedEvent: string): number => readShippedEvent(shippedEvent).orderId;

export const mayRefund = (answer: string): boolean => readRefundAnswer(answer).refundable;
