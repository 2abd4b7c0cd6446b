/** The Unicode blocks that `\p{IsName}` can name: those of Unicode 3.1, as Part 2, appendix F.1.1 has them. */

/**
 * Each block is a name and the first and last code point of each range, in hexadecimal. A block with a single number
 * ends just before the next one in the list starts.
 */
const BLOCKS = `BasicLatin 0,Latin-1Supplement 80,LatinExtended-A 100,LatinExtended-B 180,IPAExtensions 250,
SpacingModifierLetters 2B0,CombiningDiacriticalMarks 300,Greek 370,Cyrillic 400 4FF,Armenian 530,Hebrew 590,Arabic 600,
Syriac 700 74F,Thaana 780 7BF,Devanagari 900,Bengali 980,Gurmukhi A00,Gujarati A80,Oriya B00,Tamil B80,Telugu C00,
Kannada C80,Malayalam D00,Sinhala D80,Thai E00,Lao E80,Tibetan F00,Myanmar 1000,Georgian 10A0,HangulJamo 1100,
Ethiopic 1200 137F,Cherokee 13A0,UnifiedCanadianAboriginalSyllabics 1400,Ogham 1680,Runic 16A0 16FF,Khmer 1780,
Mongolian 1800 18AF,LatinExtendedAdditional 1E00,GreekExtended 1F00,GeneralPunctuation 2000,
SuperscriptsandSubscripts 2070,CurrencySymbols 20A0,CombiningMarksforSymbols 20D0,LetterlikeSymbols 2100,
NumberForms 2150,Arrows 2190,MathematicalOperators 2200,MiscellaneousTechnical 2300,ControlPictures 2400,
OpticalCharacterRecognition 2440,EnclosedAlphanumerics 2460,BoxDrawing 2500,BlockElements 2580,GeometricShapes 25A0,
MiscellaneousSymbols 2600,Dingbats 2700 27BF,BraillePatterns 2800 28FF,CJKRadicalsSupplement 2E80,
KangxiRadicals 2F00 2FDF,IdeographicDescriptionCharacters 2FF0,CJKSymbolsandPunctuation 3000,Hiragana 3040,
Katakana 30A0,Bopomofo 3100,HangulCompatibilityJamo 3130,Kanbun 3190,BopomofoExtended 31A0 31BF,
EnclosedCJKLettersandMonths 3200,CJKCompatibility 3300,CJKUnifiedIdeographsExtensionA 3400 4DB5,
CJKUnifiedIdeographs 4E00,YiSyllables A000,YiRadicals A490 A4CF,HangulSyllables AC00 D7A3,HighSurrogates D800,
HighPrivateUseSurrogates DB80,LowSurrogates DC00,PrivateUse E000 F8FF F0000 FFFFD 100000 10FFFD,
CJKCompatibilityIdeographs F900,AlphabeticPresentationForms FB00,ArabicPresentationForms-A FB50 FDFF,
CombiningHalfMarks FE20,CJKCompatibilityForms FE30,SmallFormVariants FE50,ArabicPresentationForms-B FE70 FEFE,
HalfwidthandFullwidthForms FF00 FFEF,Specials FEFF FEFF FFF0 FFFD,OldItalic 10300,Gothic 10330 1034F,
Deseret 10400 1044F,ByzantineMusicalSymbols 1D000,MusicalSymbols 1D100 1D1FF,
MathematicalAlphanumericSymbols 1D400 1D7FF,CJKUnifiedIdeographsExtensionB 20000 2A6D6,
CJKCompatibilityIdeographsSupplement 2F800 2FA1F,Tags E0000 E007F`;

/** The first and last code point of each range of a block; undefined if there is no such block. */
export function blockRanges(name: string): number[] | undefined {
  const blocks = BLOCKS.split(/,\s*/).map((block) => block.split(" "));
  const index = blocks.findIndex((block) => block[0] === name);
  if (index < 0) return undefined;
  const ranges = blocks[index].slice(1).map((hex) => parseInt(hex, 16));
  return ranges.length > 1 ? ranges : [ranges[0], parseInt(blocks[index + 1][1], 16) - 1];
}
