using System.CommandLine;
using System.CommandLine.Parsing;
using GoertzelNano.Cli.Output;

namespace GoertzelNano.Cli;

/// <summary>Says what is wrong with a command line, where the parser would let it pass or blame the wrong word.</summary>
internal static class UsageCheck
{
    /// <returns>Null if nothing is wrong.</returns>
    public static string? FlawOf(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (UnknownOption(parsed.CommandResult) is string option)
        {
            return $"{SafeText.Quote(option)} is neither an option of {command.Name} nor a file. See --help.";
        }

        if (parsed.Errors.Count == 0)
        {
            return null;
        }

        string choices = string.Join(", ", command.Subcommands.Select(choice => choice.Name));
        return parsed.UnmatchedTokens switch
        {
            [[not '-', ..] word, ..] when choices.Length > 0 => $"{SafeText.Quote(word)} is no command. There are {choices}.",
            _ when choices.Length > 0 && command.Action is null => $"{command.Name} needs a command: {choices}. See --help.",
            _ => $"{parsed.Errors[0].Message} See --help.",
        };
    }

    // The parser takes an option that it does not know for a file.
    private static string? UnknownOption(CommandResult command) => command.Children.OfType<ArgumentResult>()
        .Where(given => given.Argument.Name is "FILE" or "PORT")
        .SelectMany(given => given.Tokens)
        .Select(token => token.Value)
        .FirstOrDefault(path => path is ['-', _, ..] && !Path.Exists(path));
}
