/**
 * Subtypes that name one format, or formats that share a container and so a signature. They are written without
 * `x-`, `vnd.` and the like, and the first stands for its row.
 */
const FAMILIES = [
  'jpeg jpg pjpeg jpe jfif',
  'png apng mozilla.apng',
  'bmp bitmap windows-bmp',
  'tiff tif tiff-fx adobe-dng canon-cr2 nikon-nef sony-arw',
  'icon ico microsoft.icon cur win-bitmap',
  'heic heif heic-sequence heif-sequence',
  'jp2 jpx jpm jpeg2000 j2c',
  'jxr photo',
  'adobe.photoshop photoshop psd',
  'dwg acad autocad',
  'mpeg mp3 mpeg3 mpeg-3 mpg mpa mp2 mp1s mp2p',
  'wav wave pn-wav',
  'aiff aif aifc',
  'aac aacp hx-aac-adts',
  'ac3 dolby.dd-raw',
  'midi mid sp-midi',
  'ogg opus vorbis speex theora oga ogv',
  'mp4 m4a m4b m4v mp4a-latm quicktime 3gpp 3gpp2',
  'webm matroska mkv',
  'avi msvideo',
  'asf wmv wma',
  'ttf truetype opentype otf sfnt collection ttc',
  'fontobject eot',
  'pdf acrobat illustrator',
  'postscript eps',
  'zip zip-compressed',
  'gzip gzip-compressed gunzip gzipped gz tgz compressed compressed-tar gtar-compressed',
  'tar gtar ustar',
  'bzip2 bzip bz2',
  'rar rar-compressed comicbook-rar',
  '7z-compressed 7z',
  'zstd zst',
  'cab-compressed cab',
  'deb debian.binary-package debian-package',
  'unix-archive archive',
  'rpm redhat-package-manager',
  'java-archive jar',
  'java-vm java java-class',
  'msdownload msdos-program dosexec exe microsoft.portable-executable',
  'elf executable sharedlib pie-executable object',
  'sqlite3 sqlite',
  'apache.parquet parquet',
  'tcpdump.pcap pcap',
  'shockwave-flash adobe.flash.movie',
  'pkix-cert x509-ca-cert x509-user-cert x509-cert',
].map((row) => row.split(' '));

/** The same for every way of spelling one format's media type. */
export function formatOf(mediaType: string): string {
  const subtype = mediaType.toLowerCase().replace(/^.*\/(?:x-|vnd\.)?(?:font-|ms-)?/, '');
  // The suffix names the container, and the rest only what is in it.
  if (subtype.endsWith('+gzip')) return 'gzip';
  return FAMILIES.find((family) => family.includes(subtype))?.[0] ?? subtype;
}
