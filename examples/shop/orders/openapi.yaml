openapi: 3.0.3
info:
  title: orders
  version: '1'
paths:
  /orders:
    get:
      operationId: listOrders
      parameters:
        - name: status
          in: query
          schema: { $ref: '#/components/schemas/Status' }
      responses:
        '200':
          description: The orders, oldest first.
          content:
            application/json:
              schema:
                type: array
                items: { $ref: '#/components/schemas/Order' }
        '400': { $ref: '#/components/responses/Problem' }
    post:
      operationId: placeOrder
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/NewOrder' }
            example:
              lines: [{ sku: teapot, quantity: 2 }]
      responses:
        '201':
          description: The order that was placed.
          headers:
            Location:
              required: true
              schema: { type: string }
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Order' }
        '400': { $ref: '#/components/responses/Problem' }
  /orders/{id}:
    get:
      operationId: readOrder
      parameters:
        - name: id
          in: path
          required: true
          schema: { type: integer, minimum: 1 }
          example: 1
      responses:
        '200':
          description: The order.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Order' }
        '400': { $ref: '#/components/responses/Problem' }
        '404': { $ref: '#/components/responses/Problem' }
components:
  responses:
    Problem:
      description: Why the request was refused.
      content:
        application/json:
          schema:
            type: object
            required: [error]
            properties:
              error: { type: string }
  schemas:
    Status:
      type: string
      enum: [placed, shipped]
    Line:
      type: object
      required: [sku, quantity]
      properties:
        sku: { type: string, minLength: 1 }
        quantity: { type: integer, minimum: 1, maximum: 99 }
    NewOrder:
      type: object
      required: [lines]
      properties:
        lines:
          type: array
          minItems: 1
          items: { $ref: '#/components/schemas/Line' }
    Order:
      type: object
      required: [id, status, total, currency, faxNumber, lines]
      properties:
        id: { type: integer }
        status: { $ref: '#/components/schemas/Status' }
        total: { type: number }
        currency: { type: string }
        faxNumber: { type: string }
        lines:
          type: array
          items: { $ref: '#/components/schemas/Line' }
