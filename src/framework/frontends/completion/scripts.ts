// Each script hands the line to the program as one word of text, and reads its answer as text. None evaluates either.
import { quoteForPowerShell, quoteForShell } from "../../util/shell.js";
import { LINE_VARIABLE, type Shell } from "./split-line.js";

/** The script that makes a shell complete a program's command lines. */
export function writeScript(shell: Shell, bin: string): string {
  const quoted = shell === "powershell" ? quoteForPowerShell(bin) : quoteForShell(bin);
  return SCRIPTS[shell](quoted, `_${bin.replace(/[^\w-]/g, "_")}`);
}

const SCRIPTS: Readonly<Record<Shell, (bin: string, handler: string) => string>> = {
  bash: (bin, handler) => `# Completion for ${bin}. In ~/.bashrc: eval "$(${bin} completion bash)"
${handler}() {
  local paths lead line
  COMPREPLY=()
  {
    IFS=$'\\t' read -r paths lead
    while IFS= read -r line; do COMPREPLY+=("$line"); done
  } < <(${bin} __complete bash "\${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null </dev/null)
  # bash 3 has no compopt, and offers files wherever there is nothing else.
  [[ $paths == file ]] || compopt +o default 2>/dev/null
  [[ $paths == folder ]] && compopt -o dirnames 2>/dev/null
  [[ \${#COMPREPLY[@]} == 1 && $COMPREPLY == *[=/] ]] && compopt -o nospace 2>/dev/null
  return 0
}
complete -o default -F ${handler} ${bin}
`,

  zsh: (bin, handler) => `#compdef ${bin}
# Completion for ${bin}. In ~/.zshrc: eval "$(${bin} completion zsh)"
${handler}() {
  local -a lines open closed
  local line paths lead found=1
  lines=("\${(@f)$(${bin} __complete zsh "\${(j: :)words[1,CURRENT-1]} $QIPREFIX$IPREFIX$PREFIX" 2>/dev/null </dev/null)}")
  paths=\${lines[1]%%$'\\t'*}
  lead=\${lines[1]#*$'\\t'}
  [[ -n $lead ]] && compset -P \${#\${lead//[^=]}} '*='
  for line in "\${(@)lines[2,-1]}"; do
    if [[ $line == *[=/] && $line != *[^\\\\]:* ]]; then open+=("$line"); else closed+=("$line"); fi
  done
  (( $#open + $#closed )) && _describe -t values value closed -- open -S '' && found=0
  case $paths in
    file) _files && found=0 ;;
    folder) _path_files -/ && found=0 ;;
  esac
  return found
}
if [[ $funcstack[1] == ${handler} ]]; then
  ${handler} "$@"
else
  (( $+functions[compdef] )) || { autoload -Uz compinit && compinit -i; }
  compdef ${handler} ${bin}
fi
`,

  fish: (bin, handler) => `# Completion for ${bin}. In ~/.config/fish/config.fish: ${bin} completion fish | source
function ${handler}
    set -l lines (${bin} __complete fish (commandline -cp | string collect) 2>/dev/null </dev/null)
    set -q lines[2]; and printf '%s\\n' $lines[2..-1]
    # For a command that it does not know, fish offers files.
    set -l unknown "${handler}_paths "(commandline -ct | string collect)
    switch "$lines[1]"
        case 'file*'
            complete -C "$unknown"
        case 'folder*'
            complete -C "$unknown" | string match -er '/$'
    end
    return 0
end
complete -c ${bin} -e
complete -c ${bin} -f -a '(${handler})'
`,

  powershell: (
    bin,
  ) => `# Completion for ${bin}. In $PROFILE: ${bin} completion powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName ${bin} -ScriptBlock {
    param($word, $command, $cursor)
    $length = $cursor - $command.Extent.StartOffset
    $encoding = [Console]::OutputEncoding
    try {
        $env:${LINE_VARIABLE} = $command.Extent.Text.PadRight($length).Substring(0, $length)
        [Console]::OutputEncoding = [System.Text.Encoding]::UTF8
        $lines = @(& ${bin} __complete powershell 2>$null)
    } finally {
        $env:${LINE_VARIABLE} = $null
        [Console]::OutputEncoding = $encoding
    }
    if ($lines.Count -eq 0) { return }
    $paths, $lead = $lines[0].Split([char]9)
    $results = @(foreach ($line in ($lines | Select-Object -Skip 1)) {
        $text, $label, $tip = $line.Split([char]9)
        [System.Management.Automation.CompletionResult]::new($text, $label, 'ParameterValue', $tip)
    })
    if ($paths -ne 'none' -and -not $lead) {
        $results += @([System.Management.Automation.CompletionCompleters]::CompleteFilename($word) |
            Where-Object { $paths -eq 'file' -or $_.ResultType -eq 'ProviderContainer' })
    }
    # With no result at all, PowerShell offers files. Empty text stops that.
    if ($results.Count -gt 0) { $results } elseif ($paths -eq 'none') { '' }
}
`,
};
