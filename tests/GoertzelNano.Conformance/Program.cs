using System.CommandLine;

var root = new RootCommand("Reruns the comparisons that the docs show.")
{
};
return root.Parse(args).Invoke();
