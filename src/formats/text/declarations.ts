/** What a format or the text before a value says to declare it, or to make it expected, however short or plain. */
export const DECLARATION = new RegExp(
  [
    String.raw`[bB](?:ase|ASE)?_?64|[bB]in(?:ary-?)?[dD]ata|[!"<:]binary|ENCODING=|::\s|Secret(?:List)?\b`,
    '"kty"|x5c|caBundle|(?:authority|certificate|key)-data',
    String.raw`(?:image|audio|video|application)\\?/[\w.+-]{1,40}["']?\s?:`,
    String.raw`(?:[bB]asic|BASIC|Negotiate|NTLM|ssh-[\w.@-]+|ecdsa-[\w.@-]+|-[eE](?:nc\w*)?) [\w+/-]`,
    String.raw`\bh1:|\b(?:sha|SHA)\d{1,3}[-:](?![\da-f]{32})[\w+/]|whsec_|ENC\[|PackedByteArray|atob\(|[dD]ecode_?64`,
    String.raw`(?:[<:][dD]ata|(?:Digest|Signature|Cipher)Value|X509\w+|Modulus|Exponent|SecurityToken|Nonce|peaks)(?:>|\s[^<>]{0,200}>)`,
  ].join('|'),
);
