/** A column's name and three levels, and their bytes as Python's codecs give them. */
export const WORDS = {
  "Windows-1251": ["зона Москва Тверь Казань", "e7eeede0 cceef1eae2e0 d2e2e5f0fc cae0e7e0edfc"],
  "KOI8-R": ["зона Москва Тверь Казань", "dacfcec1 edcfd3cbd7c1 f4d7c5d2d8 ebc1dac1ced8"],
  IBM866: ["зона Москва Тверь Казань", "a7aeada0 8caee1aaa2a0 92a2a5e0ec 8aa0a7a0adec"],
  GB18030: ["地区 北京 上海 广州", "b5d8c7f8 b1b1bea9 c9cfbaa3 b9e3d6dd"],
  Big5: ["地區 台北 高雄 新竹", "a661b0cf a578a55f b0aab6af b773a6cb"],
  Shift_JIS: ["地域 東京 大阪 ポート", "926e88e6 938c8b9e 91e58de3 837c815b8367"],
  "EUC-JP": ["地域 東京 大阪 ポート", "c3cfb0e8 c5ecb5fe c2e7bae5 a5dda1bca5c8"],
  "EUC-KR": ["지역 서울 부산 대구", "c1f6bfaa bcadbfef bacebbea b4ebb1b8"],
  "Windows-1250": ["strefa Łódź Gdańsk Wrocław", "737472656661 a3f3649f 476461f1736b 57726f63b36177"],
  "Windows-1253": ["ζώνη Αθήνα Πάτρα Λάρισα", "e6feede7 c1e8deede1 d0dcf4f1e1 cbdcf1e9f3e1"],
};

/** Rows of a level and a count of claims. The levels' means are 1, 2 and 4. */
export function fileIn(encoding: string) {
  const [name, ...levels] = WORDS[encoding][1].split(" ").map((hex) => Buffer.from(hex, "hex").toString("latin1"));
  const rows = levels.flatMap((level, i) => [0, 2 << i].map((claims) => `${level};${claims}`));
  return Buffer.from([`${name};claims`, ...rows].join("\r\n"), "latin1");
}
