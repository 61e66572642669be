/** All of a URL, or of a path, before its parameters. */
export const ADDRESS =
  /(?:[a-z][a-z\d+.-]{0,30}:\/\/[^\s?#]{0,8192}|\/[^\s?#]{0,8192})?(?:\?|#(?=[\w-]+=))/iy;

/** What ends a parameter: `&`, `&amp;` or `#`, but not as part of an XML reference such as `&#13;`. */
export const SEPARATOR = /&(?:amp;)?(?!#|\w{1,8};)|(?<!&|&amp;)#/g;
