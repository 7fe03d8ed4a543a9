const secrets = [
  /(?<=:\/\/)[^\s/@]+(?=@)/g,
  /(?<=[?&][\w.-]{0,30}(?:token|secret|password|key|auth|signature)[\w.-]{0,30}=)[^&\s]+/gi,
  /\beyJ[\w-]+\.[\w-]+\.[\w-]*/g,
];

/** Hides the credentials in a URL, query values with telling names, and signed tokens. */
export function redacted(text: string): string {
  if (!/@|eyJ|token|secret|password|key|auth|signature/i.test(text)) return text;
  return secrets.reduce((rest, secret) => rest.replace(secret, '[redacted]'), text);
}
