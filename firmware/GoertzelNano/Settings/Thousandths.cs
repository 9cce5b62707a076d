namespace GoertzelNano.Settings;

/// <summary>Decimal numbers with up to three places, held as integers, so that board and desktop read and print them alike.</summary>
internal static class Thousandths
{
    public const long NotANumber = long.MinValue;

    private const int MaxDigits = 12;

    /// <returns>A thousand times the number, or <see cref="NotANumber"/>. Places beyond the third are dropped.</returns>
    public static long Parse(string text)
    {
        char[] letters = text.ToCharArray();
        bool hasSign = letters.Length > 0 && (letters[0] == '-' || letters[0] == '+');
        long value = 0;
        int digits = 0;
        int placeValue = -1;
        for (int i = hasSign ? 1 : 0; i < letters.Length; i++)
        {
            int digit = letters[i] - '0';
            if (letters[i] == '.' && placeValue < 0)
            {
                placeValue = 100;
            }
            else if (digit < 0 || digit > 9 || (++digits > MaxDigits && placeValue < 0))
            {
                return NotANumber;
            }
            else if (placeValue < 0)
            {
                value = (10 * value) + (1000 * digit);
            }
            else
            {
                value += placeValue * digit;
                placeValue /= 10;
            }
        }

        return digits == 0 ? NotANumber : letters[0] == '-' ? -value : value;
    }

    /// <summary>Prints no more places than the number needs: 1004, 88.5.</summary>
    public static string Format(long thousandths)
    {
        long size = thousandths < 0 ? -thousandths : thousandths;
        string whole = (thousandths < 0 ? "-" : "") + (size / 1000);
        return size % 1000 == 0 ? whole : whole + "." + (1000 + (size % 1000)).ToString().Substring(1).TrimEnd('0');
    }
}
