// Finds out which security plugin a cluster runs.

import { own } from "../../bindings/internal.js";
import { InputError } from "../exit.js";
import { parsed } from "./answers.js";
import { type Connection, LoginError } from "./connection.js";
import { PRODUCTS, type Product } from "./products.js";

/** The realms that the products themselves name when they refuse a login. */
const OWN_CHALLENGE = /realm="(security|OpenSearch Security|Open Distro Security|Search Guard)"/;

export async function detectProduct(connection: Connection): Promise<Product> {
  const statuses: number[] = [];
  let refusal: LoginError | undefined;
  for (const product of PRODUCTS) {
    try {
      const { status, text } = await connection.ask(product.probe);
      const body = parsed(text);
      if (status === 200 && Array.isArray(own(body, "roles") ?? own(body, "sg_roles"))) return product;
      statuses.push(status);
    } catch (error) {
      // A proxy may refuse only the paths that it does not know. Repeating a wrong password could lock the account.
      if (!(error instanceof LoginError) || OWN_CHALLENGE.test(error.challenge)) throw error;
      refusal = error;
    }
  }
  const message = `found no security API of Elasticsearch, OpenSearch or Search Guard (the answers were ${statuses.join(", ")})`;
  const help = "give the cluster's own address, not a dashboard's, and check that its security is on";
  throw refusal ?? new InputError(message, help);
}
