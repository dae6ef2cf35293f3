import { CASE_LOWER, CASE_UPPER, INPUT } from "../layout";
import { areEqual, characterSize, codePointAt, hash, holdsWord } from "../runtime/bytes";
import { changeCase } from "../runtime/case";
import { LOWERED, NORMAL, RECASED } from "../runtime/memory";
import { NOT_A_DN, normalize } from "../users/dn-normal";
import { classifyDn, PLAIN, scanDns } from "../users/dn-plain";
import { input, textAt } from "./support";

function normalForm(dn: string): string {
  const length = normalize(INPUT, input(dn));
  return length === NOT_A_DN ? "(no DN)" : textAt(NORMAL, length);
}

function isPlain(dn: string): bool {
  return isPlainAt(0, input(dn));
}

function isPlainAt(start: u32, length: u32): bool {
  scanDns(start, start + length);
  return classifyDn(start, length) === PLAIN;
}

describe("bytes", () => {
  test("a difference is found at every position, and none beyond the length", () => {
    for (let position: u32 = 0; position < 40; position++) {
      memory.fill(INPUT, 0x61, 200);
      store<u8>(INPUT + 100 + position, 0x62);
      expect(areEqual(INPUT, INPUT + 100, position)).toBe(true);
      expect(areEqual(INPUT, INPUT + 100, position + 1)).toBe(false);
      expect(areEqual(INPUT, INPUT + 100, 40)).toBe(false);
    }
  });

  test("the hash sees every byte of a text and none after it", () => {
    for (let length: u32 = 1; length < 20; length++) {
      memory.fill(INPUT, 0x61, 40);
      const before = hash(INPUT, length, 7);
      store<u8>(INPUT + length, 0x62);
      expect(hash(INPUT, length, 7)).toBe(before);
      store<u8>(INPUT + length - 1, 0x62);
      expect(hash(INPUT, length, 7)).not.toBe(before);
    }
  });

  test("a word is found in any lane", () => {
    const words: u32[] = [5, 6, 7, 8, 9, 0, 0, 0, 10];
    for (let word: u32 = 5; word <= 9; word++) expect(holdsWord(<u32>words.dataStart, 5, word)).toBe(true);
    expect(holdsWord(<u32>words.dataStart, 5, 10)).toBe(false);
  });

  test("characters of each size are decoded", () => {
    const characters = ["a", "é", "€", "😀"];
    for (let i = 0; i < characters.length; i++) {
      input(characters[i]);
      expect(characterSize(load<u8>(INPUT))).toBe(i + 1);
      expect(codePointAt(INPUT)).toBe(characters[i].codePointAt(0));
    }
  });

  test("only letters change case", () => {
    const mixed = "@AZ[`az{ 0-9 and Some More";
    expect(textAt(RECASED, changeCase(INPUT, input(mixed), CASE_LOWER, RECASED))).toBe("@az[`az{ 0-9 and some more");
    expect(textAt(RECASED, changeCase(INPUT, input(mixed), CASE_UPPER, RECASED))).toBe("@AZ[`AZ{ 0-9 AND SOME MORE");
  });
});

// The expected forms are those of the UnboundID LDAP SDK.
describe("the normal form of a DN", () => {
  test("drops case and spare spaces", () => {
    expect(normalForm("CN=John  Smith , OU=A;DC=Com")).toBe("cn=john smith,ou=a,dc=com");
    expect(normalForm("   ")).toBe("");
  });

  test("writes escapes one way", () => {
    expect(normalForm('cn="Smith, J"')).toBe("cn=smith\\, j");
    expect(normalForm("cn=Smith\\2C J")).toBe("cn=smith\\, j");
    expect(normalForm("cn=a=b")).toBe("cn=a\\=b");
    expect(normalForm("cn=élan")).toBe("cn=\\c3\\a9lan");
    expect(normalForm("cn=#04024869")).toBe("cn=hi");
  });

  test("sorts the pairs of an RDN and drops repeats", () => {
    expect(normalForm("SN=b+CN=a+sn=B")).toBe("cn=a+sn=b");
  });

  test("does not exist for other texts", () => {
    const texts = ["admins", "=a", "cn=a,", "cn=a+", "cn=a\\", "cn=a\\4", 'cn=a"b', 'cn="a', 'cn="a"b'];
    for (let i = 0; i < texts.length; i++) expect(normalForm(texts[i])).toBe("(no DN)", texts[i]);
  });
});

describe("a plain DN", () => {
  test("is recognised and lower-cased", () => {
    const dn = "CN=Domain Users,OU=Groups,DC=Example,DC=com";
    expect(isPlain(dn)).toBe(true);
    expect(textAt(LOWERED, dn.length)).toBe("cn=domain users,ou=groups,dc=example,dc=com");
  });

  test("is exactly a text whose normal form is itself, wherever it starts and a window ends", () => {
    const alphabet = ["a", "=", ",", " "];
    for (let padding = 48; padding <= 54; padding++) {
      for (let number = 0; number < 1 << 12; number++) {
        let dn = `${"x".repeat(padding)}=y`;
        for (let digits = number; digits > 0; digits >>= 2) dn += alphabet[digits & 3];
        const start = <u32>number % 19;
        if (isPlainAt(start, input(dn, start)) !== (normalForm(dn) === dn)) expect(dn).toBe("judged rightly");
      }
    }
  });

  test("has no byte that the normal form treats specially", () => {
    for (let byte = 0; byte < 0x100; byte++) {
      const length = input("cn=a_b");
      store<u8>(INPUT + 4, byte);
      const isSpecial = byte < 0x20 || byte > 0x7e || '"#+,;<=>\\'.includes(String.fromCharCode(byte));
      expect(isPlainAt(0, length)).toBe(!isSpecial, byte.toString());
    }
  });
});
