package Developer::Dashboard::Platform;

# Finding and starting programs on this system.
use strict;
use warnings;
use File::Spec ();
use Developer::Dashboard::Missing ();

Developer::Dashboard::Missing::catch_calls(__PACKAGE__);
Developer::Dashboard::Missing::export_names(__PACKAGE__);

our @EXPORT_OK = qw(is_windows command_in_path native_shell_name shell_command_argv shell_quote_for);

sub _is_powershell { return $_[0] =~ /\b(?:powershell|pwsh|ps)(?:\.exe)?\z/i }

sub is_windows { return $^O eq 'MSWin32' ? 1 : 0 }

sub command_in_path {
    my ($name) = @_;
    my @endings = ( '', is_windows() ? split( /;/, $ENV{PATHEXT} // '.EXE' ) : () );
    for my $folder ( File::Spec->path ) {
        my ($file) = grep { -f && -x _ } map { File::Spec->catfile( $folder, "$name$_" ) } @endings;
        return $file if $file;
    }
    return undef;
}

sub native_shell_name {
    return command_in_path('pwsh') ? 'pwsh' : 'powershell' if is_windows();
    return ( $ENV{SHELL} // '' ) =~ m{(?:\A|/)(bash|zsh)\z} ? $1 : 'sh';
}

sub shell_command_argv {
    my ( $command, %options ) = @_;
    my $shell = $options{shell} || native_shell_name();
    return ( $shell, qw(-NoProfile -NonInteractive -Command), $command ) if _is_powershell($shell);
    return ( $shell, $options{login} ? '-lc' : '-c',          $command );
}

sub shell_quote_for {
    my ( $shell, $text ) = @_;
    my $quote = _is_powershell($shell) ? "''" : "'\\''";
    return "'" . ( $text // '' ) =~ s/'/$quote/gr . "'";
}

1;
