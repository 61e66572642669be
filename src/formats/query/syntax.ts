/** All of a URL, or of a path, before its parameters. */
export const ADDRESS =
  /(?:[a-z][a-z\d+.-]{0,30}:\/\/[^\s?#]{0,8192}|\/[^\s?#]{0,8192})?(?:\?|#(?=[\w-]+=))/iy;

/** An "&" that is not the start of an XML reference, as `&#13;` is. */
export const SEPARATOR = /&(?:amp;)?(?!#|\w{1,8};)|(?<!&|&amp;)#/g;
